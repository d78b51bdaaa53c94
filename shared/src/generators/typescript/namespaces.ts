import { posix } from "node:path";
import { groupBy, type GeneratedFile, type Placement, type Project } from "../../api/index";
import { declarationsIn, type CallChunk, type Chunk } from "./chunk";
import { file, namedList, specifier } from "./layout";
import { settingsOf } from "./settings";

/** ash_typescript looks for this exact line too, so either tool keeps the code below it. */
const KEEP_BELOW =
  "// --- Custom code below this line is preserved on regeneration (do not edit this line) ---";

const exported = (chunks: Chunk[], kind: string) =>
  declarationsIn(chunks)
    .filter((one) => one.exported === kind)
    .map(({ name }) => name);

/** One file for each namespace, which re-exports the namespace's calls from `source`. */
export function namespaceFiles(
  project: Project,
  place: Placement,
  calls: CallChunk[],
  folder: string | undefined,
  source: string,
): GeneratedFile[] {
  if (folder === undefined) return [];
  const namespaces = groupBy(
    calls.filter(({ namespace }) => namespace),
    ({ namespace }) => namespace ?? "",
  );
  return [...namespaces].map(([namespace, own]) => {
    // Joining to `/` first keeps a namespace such as `../x` inside the folder.
    const path = place(
      posix.join(folder, posix.join("/", `${namespace.replaceAll("\\", "/")}.ts`)),
    );
    const from = (configured: string) => specifier(project, path, place(configured));
    const schemas = settingsOf(project).validators.map(({ library, file: schemaFile }) => {
      const chunks = own.flatMap(({ validators }) => validators[library] ?? []);
      const declaredIn = project.supports("splitFiles") ? schemaFile : source;
      return namedList("export", exported(chunks, "value"), from(declaredIn));
    });
    const parts = [
      namedList("export type", exported(own, "type"), from(source)),
      namedList("export", exported(own, "value"), from(source)),
      ...schemas,
      KEEP_BELOW,
    ];
    return { ...file(path, parts), keepBelow: KEEP_BELOW };
  });
}
