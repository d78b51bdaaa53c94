import { posix } from "node:path";
import { groupBy } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { camelize, underscore } from "../../../../shared/src/elixir/inflection";
import type { Project } from "../../../../shared/src/model/project";
import { isInside } from "../../workspace/file-system";

/** The namespace that most files of a folder declare, such as `KilnCMS.Blog` in `lib/kiln_cms/blog`. */
function namespaceIn({ sources }: Project, folder: string, except: string): string | undefined {
  const moduleOf = (file: string) =>
    sources
      .outline(file)
      ?.declares.find((name) => `${underscore(lastSegment(name))}.ex` === posix.basename(file));
  const namespaces = sources
    .files()
    .filter((file) => file !== except && posix.dirname(file) === folder)
    .flatMap((file) => moduleOf(file)?.replace(/\.?\w+$/, "") ?? []);
  const [commonest] = [...groupBy(namespaces, (name) => name).values()].sort(
    (a, b) => b.length - a.length,
  );
  return commonest?.[0] ?? moduleOf(`${folder}.ex`);
}

/** The module that a new file should declare: `lib/shop/line_item.ex` gives `Shop.LineItem`. */
export function moduleNameFor(project: Project, file: string): string {
  const roots = project.sources.mixProjects().flatMap(({ sourceFolders }) => sourceFolders);
  const root = roots.find((folder) => isInside(folder, file)) ?? project.sources.root;
  const segments = posix.relative(root, file).replace(/\.ex$/, "").split(/[/.]/);
  // The nearest folder with modules decides, since a path does not show an acronym's capitals.
  for (let depth = segments.length - 1; ; depth--) {
    const namespace = namespaceIn(project, posix.join(root, ...segments.slice(0, depth)), file);
    if (namespace === undefined && depth > 0) continue;
    const rest = segments.slice(depth).map((name) => camelize(name.replace(/\W/g, "_")));
    return (namespace && namespace !== rest[0] ? [namespace, ...rest] : rest).join(".");
  }
}
