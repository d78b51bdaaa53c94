import { byName, uniqueBy } from "../../collections";
import type { NameKind } from "../../dsl/meaning";
import type { Statement } from "../../elixir/expand";
import { atomOf } from "../../elixir/term";
import { modelled } from "../../extensions";
import { isWrittenAsAttribute } from "../../introspection/fields";
import type { Action, Field, Resource } from "../../model/model";
import { sectionOf } from "../../model/options";
import type { Candidate, Place } from "./site";
import { argumentSymbol, type Named } from "../symbols";

function acceptsInput({ type, soft, accept, arguments: args }: Action, name: string): boolean {
  const hasAcceptList = type === "create" || type === "update" || soft;
  return !hasAcceptList || accept.includes(name) || !!byName(args, name);
}

function isOfKind(field: Field, kind: NameKind, { actions }: Place): boolean {
  if (kind === "attribute") return isWrittenAsAttribute(field);
  if (kind !== "accepted attribute") return field.kind === kind;
  return (
    isWrittenAsAttribute(field) && (actions?.some((one) => acceptsInput(one, field.name)) ?? true)
  );
}

const declaredBy = (statements: Statement[] | undefined, detail: string): Candidate[] =>
  (statements ?? []).flatMap(({ args }) => {
    const name = atomOf(args[0]);
    return name ? [{ name: name.name, declaredAt: name.at, detail }] : [];
  });

const only = <T extends { name: string }>(all: T[], name: string | undefined) =>
  name === undefined ? all : all.filter((one) => one.name === name);

function argumentsAt(place: Place, name: string | undefined): Candidate[] {
  const { owner: resource, calculation, actions = [] } = place;
  if (!resource) return [];
  if (calculation)
    return only(calculation.arguments, name).map((declared) => ({
      name: declared.name,
      symbol: { kind: "calculation argument", declared, resource },
    }));
  const all = actions.flatMap((action) =>
    only(action.arguments, name).map((declared): Candidate => ({
      name: declared.name,
      symbol: argumentSymbol(resource, action, declared),
    })),
  );
  // In a step that several actions share, one name may stand for an argument of each action.
  return uniqueBy(all, (one) => one.name).map((one) => {
    const among = only(all, one.name).flatMap(({ symbol }) => symbol ?? []);
    return among.length > 1 ? oneOf(among) : one;
  });
}

function oneOf(among: Named[]): Candidate {
  const { name = "", nameAt } = among[0]?.declared ?? {};
  return { name, among, declaredAt: nameAt, detail: "argument" };
}

/** A column that a custom statement mentions may exist without an attribute, as a search vector does. */
function columnsOf(resource: Resource, name: string | undefined): Candidate[] {
  const columns = resource.fields.flatMap((field) =>
    field.kind === "attribute"
      ? { name: field.source ?? field.name, declaredAt: field.nameAt, detail: "column" }
      : [],
  );
  if (name === undefined || byName(columns, name)) return columns;
  const mention = ["postgres", "sqlite"]
    .flatMap((section) => sectionOf(resource, section)?.nested("custom_statements") ?? [])
    .flatMap((group) => group.nested("statement"))
    .find((one) => one.string("up")?.split(/\W+/).includes(name) ?? true);
  return mention ? [{ name, declaredAt: mention.statement.nameAt, detail: "column" }] : columns;
}

function ofKind(
  kind: NameKind,
  resource: Resource,
  place: Place,
  name: string | undefined,
): Candidate[] {
  switch (kind) {
    case "attribute":
    case "accepted attribute":
    case "calculation":
    case "aggregate":
    case "relationship":
      return only(resource.fields, name)
        .filter((field) => isOfKind(field, kind, place))
        .map((declared) => ({
          name: declared.name,
          symbol: { kind: "field", declared, resource },
        }));
    case "argument":
      return argumentsAt(place, name);
    case "metadata":
      return (place.actions ?? []).flatMap((action) =>
        only(action.metadata, name).map((declared) => ({
          name: declared.name,
          symbol: { kind: "metadata", declared, resource, action },
        })),
      );
    case "identity":
      return only(resource.identities, name).map((declared) => ({
        name: declared.name,
        symbol: { kind: "identity", declared, resource },
      }));
    case "pipeline":
      return only(declaredBy(sectionOf(resource, "pipelines")?.statement.body, kind), name);
    case "trigger":
    case "state":
    case "initial state":
      return only(
        modelled(resource.extensions).flatMap(({ names }) => names?.[kind]?.(resource) ?? []),
        name,
      ).map(({ name, at }) => ({ name, declaredAt: at, detail: kind }));
    case "column":
      return only(columnsOf(resource, name), name);
    case "interface":
      return only(declaredBy(sectionOf(resource, "code_interface")?.statement.body, kind), name);
    case "custom input":
      return only(declaredBy(place.customInputs, kind), name);
    default: {
      const type = kind === "generic action" ? "action" : kind.split(" ")[0];
      return only(resource.actions, name)
        .filter((action) => kind === "action" || action.type === type)
        .map((declared) => ({
          name: declared.name,
          symbol: { kind: "action", declared, resource },
        }));
    }
  }
}

/** A resource's declarations of some kinds that are in reach at a place. */
export function declaredAs(
  kinds: NameKind[],
  resource: Resource | undefined,
  place: Place,
): Candidate[] {
  const all = resource ? kinds.flatMap((kind) => ofKind(kind, resource, place, undefined)) : [];
  return uniqueBy(all, ({ name }) => name);
}

/** The declaration of a name. The kinds are tried in order. */
export function findDeclared(
  name: string,
  kinds: NameKind[],
  resource: Resource | undefined,
  place: Place,
): Candidate | undefined {
  if (!resource) return undefined;
  for (const kind of kinds) {
    const [found] = ofKind(kind, resource, place, name);
    if (!found) continue;
    // An argument hides a field of its name only in the actions that have it.
    const isShared = kind === "argument" && kinds[0] === kind && (place.actions?.length ?? 0) > 1;
    const hidden = isShared && findDeclared(name, kinds.slice(1), resource, place)?.symbol;
    const { symbol, among = symbol ? [symbol] : [] } = found;
    return hidden && hidden.declared !== symbol?.declared ? oneOf([...among, hidden]) : found;
  }
  return undefined;
}
