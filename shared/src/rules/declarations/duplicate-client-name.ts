import { uniqueBy } from "../../collections";
import { fixedExports } from "../../contract/typescript/exports";
import { spanKey } from "../../elixir/span";
import { discovery } from "../../introspection/discovery";
import { queryFor } from "../../memo";
import type { Project } from "../../model/project";
import { upperFirst } from "../../naming/formatters";
import { SIDES, DEFAULT_SIDE } from "../../sides";
import type { Rule } from "../rule";
import { surfaceOf } from "../support/client-surface";
import { code, otherIsHere } from "../support/wording";
import { againstFirst, clashFinder, repeatsAmong } from "./clashes";
import { topLevelNamesOf } from "./top-level-names";
import { wireClashes } from "./wire-clashes";

const findClashes = clashFinder(
  (project) => [...discovery(project).declared.typescript()],
  (project, name) =>
    topLevelNamesOf(project, name).map((one) => ({ key: `${one.space} ${one.name}`, one })),
);

const helpersByName = queryFor(
  (project: Project) => new Map(fixedExports(project).map(({ name, space }) => [name, space])),
);

export const duplicateClientName: Rule = {
  code: "duplicate-client-name",
  severity: "warning",
  readsClientNames: true,
  yieldsToErrors: true,
  documentation: `Two things get one name in the TypeScript client where no real verifier looks: two fields, members, metadata
fields or calculation arguments, or two top-level declarations, such as an action called \`validate_x\` beside the
validation function of \`x\`. The client does not compile. In \`kotlin_rpc\`, it is two inputs, fields or members with one key on
the wire, of which the client then has only one.`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names sold?: "sold"\nend\n\nattributes do\n  attribute :sold, :integer, public?: true\n  attribute :sold?, :boolean, public?: true\nend`,
  },

  resource(resource, project) {
    const ofKeys = surfaceOf(project, resource.name).objects.flatMap((keys) =>
      repeatsAmong(keys, ({ clientName }) => clientName).map(({ first, later }) => ({
        at: later.declared.nameAt,
        message: `${upperFirst(later.noun)} ${code(later.declared.name)} and ${first.noun} ${code(first.declared.name)} are both ${code(later.clientName)} in the client, so it would not compile. Map or rename one of them.`,
        related: otherIsHere(first.declared.nameAt),
        fixes: later.fixes,
      })),
    );
    const helpers = helpersByName(project);
    const withHelpers = topLevelNamesOf(project, resource.name)
      .filter(({ name, space }) => helpers.get(name) === space)
      .map(({ name, owner, at, fixes }) => ({
        at,
        message: `The client would declare ${code(name)} for ${owner}, and has a helper of that name already. Choose another name.`,
        fixes,
      }));
    const ofOtherSides = SIDES.filter((side) => side !== DEFAULT_SIDE)
      .flatMap((side) => wireClashes(project, side, resource))
      .filter(({ at }) => !ofKeys.some((other) => spanKey(other.at) === spanKey(at)));
    return [...ofKeys, ...ofOtherSides, ...uniqueBy(withHelpers, ({ at }) => spanKey(at))];
  },

  project: (project) =>
    uniqueBy(againstFirst(findClashes(project)), ({ later }) => spanKey(later.one.at))
      .map(({ first, later }) => ({ first: first.one, later: later.one }))
      // `duplicate-rpc-name` reports two RPC actions with the same Elixir name.
      .filter(({ first, later }) => first.owner !== later.owner)
      .map(({ first, later: { name, owner, at, fixes } }) => ({
        at,
        message: `The client would declare ${code(name)} for ${owner} and for ${first.owner}, so it would not compile. Rename one of them.`,
        related: otherIsHere(first.at),
        fixes,
      })),
};
