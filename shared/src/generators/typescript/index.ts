import { unique } from "../../collections";
import { discovery } from "../../introspection/discovery";
import { describeVersion } from "../../model/typescript/version";
import type { PreviewedGenerator } from "../generator";
import { chunksOf } from "./chunks";
import { describe } from "./describe";
import { assembleClient } from "./files";
import { settingsOf } from "./settings";

export const typescriptGenerator: PreviewedGenerator = {
  id: "typescript",
  name: "TypeScript",
  note: (project) =>
    `For ${describeVersion(project.version())}${project.supports("typedSorts") ? "" : ", but in the form of 0.17"}.`,
  baseFolder: (project) => settingsOf(project).place.base,
  generate: assembleClient,
  describe,

  declarationsOf(project, name) {
    const { isDeclared, mentioned } = discovery(project);
    if (!isDeclared(name) && !mentioned.typescript().includes(name)) return [];
    const chunks = chunksOf(project);
    const actions = chunks.actions(name);
    const embedded = project.resource(name)?.embedded
      ? [chunks.inputSchema(name), chunks.zod(name)]
      : [];
    return [
      chunks.schema(name),
      ...embedded,
      ...actions.flatMap((a) => [a, ...(a.zod ? [a.zod] : [])]),
      chunks.filter(name),
      chunks.attributesOnly(name),
    ].flatMap(({ declarations }) => declarations);
  },

  actionsOf: (project, domain) =>
    unique(project.domain(domain)?.exposed.typescript.map(({ name }) => name) ?? [])
      .flatMap(chunksOf(project).actions)
      .filter(({ rpc }) => rpc.domain === domain)
      .flatMap(({ declarations, zod }) => [...declarations, ...(zod?.declarations ?? [])]),
};
