import { byName } from "../collections";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { publicationsOf } from "../model/publications";
import { typedControllerOf } from "../model/typescript/typed-controller";
import { RESERVED_FIELD_NAME } from "../naming/reserved";
import { actorPathsOf } from "../references/actor-keys";
import { actorNames, actorResources } from "../references/actors";
import type { Named, Renaming } from "../references/symbols";
import { RenameRefused } from "./consequence";
import { code } from "../prose";

const PLAIN_NAME = /^(?!(true|false|nil)$)[\p{Ll}\p{Lo}_][\p{L}\p{N}_]*[?!]?$/u;

export function checkPlainName(name: string): void {
  if (!PLAIN_NAME.test(name))
    throw new RenameRefused(
      `${code(name)} is not a plain Elixir name. Start with a small letter, and use letters, digits and underscores.`,
    );
}

export function checkSpelling(symbol: Named, name: string): void {
  checkPlainName(name);
  if (symbol.kind === "field" && RESERVED_FIELD_NAME.test(name))
    throw new RenameRefused(`Ash reserves ${code(name)}, so no field can have that name.`);
}

/** The other resources that can be the actor, if the DSL reads a field from the actor. */
function otherActors(
  project: Project,
  { resource, declared }: Named & { kind: "field" },
): Resource[] {
  if (!actorNames(project).includes(resource.name)) return [];
  const isRead = [...project.resourceNames(), ...project.domainNames()].some((module) =>
    actorPathsOf(project, module).some(([key]) => key?.name === declared.name),
  );
  // An actor that has the old name too makes each read a probable use, which the user decides on.
  return actorResources(project).filter(({ fields }) => isRead && !byName(fields, declared.name));
}

/** The declarations whose names the new name must differ from, each group with a description. */
function neighboursOf(project: Project, symbol: Named): [what: string, { name: string }[]][] {
  const { name } = symbol.declared;
  switch (symbol.kind) {
    case "field":
      return [
        [`a field of ${symbol.resource.name}`, symbol.resource.fields],
        ...otherActors(project, symbol).map((actor): [string, { name: string }[]] => [
          `a field of ${actor.name}, which the policies that read this field would then read too`,
          actor.fields,
        ]),
        ...symbol.resource.actions
          .filter(({ accept, getBy }) => accept.includes(name) || getBy.includes(name))
          .map((action): [string, { name: string }[]] => [
            `an argument of ${code(action.name)}, which takes this field too`,
            action.arguments,
          ]),
      ];
    case "action":
      return [[`an action of ${symbol.resource.name}`, symbol.resource.actions]];
    case "identity":
      return [[`an identity of ${symbol.resource.name}`, symbol.resource.identities]];
    case "argument":
      return [
        [
          `an input of ${code(symbol.action.name)}`,
          [...symbol.action.arguments, ...symbol.action.accept.map((one) => ({ name: one }))],
        ],
      ];
    case "metadata":
      return [[`metadata of ${code(symbol.action.name)}`, symbol.action.metadata]];
    case "calculation argument":
      return symbol.resource.fields.flatMap((field) =>
        field.kind === "calculation" && field.arguments.includes(symbol.declared)
          ? [[`an argument of ${code(field.name)}`, field.arguments]]
          : [],
      );
    case "member": {
      const { shape } = symbol;
      return [
        [
          "a member of this type",
          shape?.kind === "fields" ? shape.fields : shape?.kind === "union" ? shape.members : [],
        ],
      ];
    }
    case "event":
      return [
        [
          `an event of ${symbol.declared.resource}`,
          publicationsOf(project, symbol.declared.resource).all,
        ],
      ];
    case "route":
      return [
        [
          `a route of ${symbol.declared.owner}`,
          typedControllerOf(project, symbol.declared.owner)?.routes ?? [],
        ],
      ];
    case "route argument":
      return [[`an argument of ${code(symbol.route.name)}`, symbol.route.arguments]];
    case "rpc": {
      const blocks = project
        .domainNames()
        .flatMap((domain) => project.domain(domain)?.exposed[symbol.declared.side] ?? []);
      return [["an RPC name", blocks.flatMap(({ actions, queries }) => [...actions, ...queries])]];
    }
  }
}

export function checkClashes(project: Project, renamings: Renaming[]): void {
  for (const { symbol, to } of renamings)
    for (const [what, neighbours] of neighboursOf(project, symbol))
      if (byName(neighbours, to)) throw new RenameRefused(`${code(to)} is already ${what}.`);
}
