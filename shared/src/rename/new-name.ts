import { byName } from "../collections";
import { membersIn } from "../introspection/shape";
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
  // An actor that also has the old name is left out: each read is then a doubtful use, which the
  // user decides on.
  return actorResources(project).filter(({ fields }) => isRead && !byName(fields, declared.name));
}

/** Throws if `to` is taken among the declarations that share a namespace with the symbol. */
function checkClash(project: Project, { symbol, to }: Renaming): void {
  const refuseAmong = (neighbours: readonly { name: string }[] | undefined, what: string) => {
    if (byName(neighbours, to)) throw new RenameRefused(`${code(to)} is already ${what}.`);
  };
  const { name } = symbol.declared;
  switch (symbol.kind) {
    case "field":
      refuseAmong(symbol.resource.fields, `a field of ${symbol.resource.name}`);
      for (const actor of otherActors(project, symbol))
        refuseAmong(
          actor.fields,
          `a field of ${actor.name}, which the policies that read this field would then read too`,
        );
      for (const action of symbol.resource.actions)
        if (action.accept.includes(name) || action.getBy.includes(name))
          refuseAmong(
            action.arguments,
            `an argument of ${code(action.name)}, which takes this field too`,
          );
      return;
    case "action":
      return refuseAmong(symbol.resource.actions, `an action of ${symbol.resource.name}`);
    case "identity":
      return refuseAmong(symbol.resource.identities, `an identity of ${symbol.resource.name}`);
    case "argument": {
      const { action } = symbol;
      const accepted = action.accept.map((one) => ({ name: one }));
      return refuseAmong([...action.arguments, ...accepted], `an input of ${code(action.name)}`);
    }
    case "metadata":
      return refuseAmong(symbol.action.metadata, `metadata of ${code(symbol.action.name)}`);
    case "calculation argument":
      for (const field of symbol.resource.fields)
        if (field.kind === "calculation" && field.arguments.includes(symbol.declared))
          refuseAmong(field.arguments, `an argument of ${code(field.name)}`);
      return;
    case "member":
      return refuseAmong(symbol.shape && membersIn(symbol.shape), "a member of this type");
    case "event": {
      const { resource } = symbol.declared;
      return refuseAmong(publicationsOf(project, resource).all, `an event of ${resource}`);
    }
    case "route": {
      const { owner } = symbol.declared;
      return refuseAmong(typedControllerOf(project, owner)?.routes, `a route of ${owner}`);
    }
    case "route argument":
      return refuseAmong(symbol.route.arguments, `an argument of ${code(symbol.route.name)}`);
    case "rpc": {
      const exposures = project
        .domainNames()
        .flatMap((domain) => project.domain(domain)?.exposed[symbol.declared.side] ?? [])
        .flatMap(({ actions, queries }) => [...actions, ...queries]);
      return refuseAmong(exposures, "an RPC name");
    }
  }
}

export function checkClashes(project: Project, renamings: Renaming[]): void {
  for (const renaming of renamings) checkClash(project, renaming);
}
