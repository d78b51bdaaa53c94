import { groupBy } from "../../../collections";
import type { Change, Fix, NewStatement } from "../../../editing/change";
import { stringSource } from "../../../elixir/quoted-text";
import {
  itemsOf,
  moduleOf,
  showTerm,
  stringOf,
  textOf,
  type KeywordEntry,
} from "../../../elixir/term";
import type { Project } from "../../../model/project";
import { isBuiltIn } from "../../../model/type-ref";
import { isMapLike } from "../../../model/typescript/custom-types";
import type { ManifestModule } from "../../../model/typescript/manifest-module";
import { code } from "../../support/wording";
import { removeSettings } from "./config";

/** Each list of overrides, and the option of a `scalar` that takes its place. */
export const OVERRIDES = new Map([
  ["type_mapping_overrides", "ts_type"],
  ["zod_mapping_overrides", "zod"],
  ["valibot_mapping_overrides", "valibot"],
]);

/** The base types that give a TypeScript type by themselves, the likeliest first. */
const BASES = new Map([
  ["string", [":string"]],
  ["number", [":float", ":integer"]],
  ["boolean", [":boolean"]],
  ["string[]", ["{:array, :string}"]],
  ["number[]", ["{:array, :float}", "{:array, :integer}"]],
]);

function scalarFor(project: Project, module: string, options: Map<string, string>): NewStatement {
  const { storage } = project.typeDefinition(module) ?? {};
  const stored = storage && showTerm(storage);
  const giving = BASES.get(options.get("ts_type") ?? "");
  const base =
    giving?.find((one) => one === stored) ??
    giving?.[0] ??
    (isBuiltIn(textOf(storage) ?? "") ? stored : undefined) ??
    ":string";
  const body = [...options]
    .filter(([name]) => name !== "ts_type" || !giving)
    .map(([name, value]) => ({ name, args: [stringSource(value)] }));
  return { name: "scalar", args: [module, base], body };
}

/**
 * Moves overrides to `custom_types`. A type whose values are maps stays in config, since only a person
 * knows its fields.
 */
export function moveOverridesFix(
  project: Project,
  manifest: ManifestModule,
  settings: KeywordEntry[],
): Fix | undefined {
  const movable = settings.flatMap(({ key, value }) =>
    itemsOf(value).flatMap((item) => {
      const [first, second] = item.kind === "tuple" ? item.items : [];
      const [module, text] = [moduleOf(first), stringOf(second)];
      const definition = project.typeDefinition(module ?? "");
      if (!module || text === undefined || (definition && isMapLike(definition))) return [];
      return [{ item, module, option: OVERRIDES.get(key.name) ?? "", text }];
    }),
  );
  const isEmptied = ({ value }: KeywordEntry) =>
    itemsOf(value).every((item) => movable.some((one) => one.item === item));
  const emptied = settings.filter(isEmptied);
  const fromLists = movable.filter(
    ({ item }) => !emptied.some(({ value }) => itemsOf(value).includes(item)),
  );
  const statements = [...groupBy(movable, ({ module }) => module)]
    .filter(([module]) => !manifest.customTypes.some(({ name }) => name === module))
    .map(([module, all]) =>
      scalarFor(project, module, new Map(all.map(({ option, text }) => [option, text]))),
    );

  const at = manifest.customTypesAt;
  const section = { name: "custom_types", args: [], body: statements };
  const added: Change[] =
    at || statements.length === 0
      ? statements.map((statement) => ({ kind: "add-statement", at: at ?? manifest.at, statement }))
      : [{ kind: "add-section", at: manifest.at, section }];
  const removed: Change[] = [
    ...removeSettings(project, emptied),
    ...fromLists.map(({ item }): Change => ({ kind: "remove", at: item.at })),
  ];
  if (removed.length === 0) return undefined;
  return {
    title: `Move the overrides to ${code("custom_types")} in ${manifest.name}`,
    preferred: true,
    changes: [...added, ...removed],
  };
}
