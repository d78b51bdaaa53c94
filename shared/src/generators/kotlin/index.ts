import { isPresent, unique } from "../../collections";
import { encloses } from "../../elixir/span";
import type { Project } from "../../model/project";
import { wireNames } from "../../naming/wire-names";
import { joinSnippets, SIGNATURE, type PreviewedGenerator, type Snippet } from "../generator";
import { describe } from "./describe";
import { imports, runtime } from "./runtime";
import { settingsOf } from "./settings";
import { unitsOf } from "./units";

const OWN_DESIGN = "Ash Lens's own client, not the output of ash_kotlin_multiplatform.";

function declarationsIn(project: Project, resources: string[]): Snippet[] {
  const { unit } = unitsOf(project);
  const byKey = new Map(resources.flatMap((name) => [...unit(name).declarations]));
  return [...byKey.values()].filter(isPresent);
}

export const kotlinGenerator: PreviewedGenerator = {
  id: "kotlin",
  name: "Kotlin",
  describe,

  note: (project) =>
    OWN_DESIGN +
    (settingsOf(project).side === "kotlin" ? "" : "\nIt calls the actions of typescript_rpc."),

  baseFolder: (project) => settingsOf(project).place.base,

  generate(project, place) {
    const settings = settingsOf(project);
    const { resourceNames, unit } = unitsOf(project);
    const { text, marks } = joinSnippets(
      [
        `// ${SIGNATURE}. Edit the Ash resources, not this file.\n// ${OWN_DESIGN}`,
        `package ${settings.packageName}`,
        imports(settings),
        ...declarationsIn(project, resourceNames()),
        ...runtime(settings, wireNames(project, settings.side)),
      ],
      "\n\n",
    );
    return {
      files: [{ path: place(settings.file), text: `${text}\n`, marks }],
      unknownTypes: new Set(resourceNames().flatMap((name) => [...unit(name).unknowns])).size,
    };
  },

  declarationsOf: (project, name) =>
    unitsOf(project).resourceNames().includes(name) ? declarationsIn(project, [name]) : [],

  actionsOf(project, domain) {
    const blocks = project.domain(domain)?.exposed[settingsOf(project).side] ?? [];
    const isOfDomain = ({ marks: [whole] }: Snippet) =>
      whole && blocks.some(({ at }) => encloses(at, whole.origin.at));
    return declarationsIn(project, unique(blocks.map(({ name }) => name))).filter(isOfDomain);
  },
};
