import { byName, groupBy, unique } from "../../collections";
import { lastSegment } from "../../elixir/aliases";
import { underscore } from "../../elixir/inflection";
import { itemShape } from "../../introspection/traversal";
import { queryFor } from "../../memo";
import type { Action } from "../../model/model";
import type { Project } from "../../model/project";
import { actorNames } from "../actors";
import { resourceBehind } from "../sites/names";
import { argumentSymbol, fieldSymbol, type Named } from "../symbols";
import { doubted, either, listOf, OTHER, type Owned, type Owner, type CodeValue } from "./value";

const ROLES = ["field", "argument", "input", "action", "metadata", "identity"] as const;

/** The kind of name that a place takes. An `input` is an argument, or else an attribute. */
export type NameRole = (typeof ROLES)[number];

export const isRole = (kind: string): kind is NameRole => ROLES.some((role) => role === kind);

function symbolsOf({ resource, actions }: Owner, role: NameRole, name: string): Named[] {
  const field = fieldSymbol(resource, name);
  const asField = field ? [field] : [];
  const perAction = (find: (action: Action) => Named[]) =>
    (actions ?? resource.actions).flatMap(find);
  const asArgument = (action: Action): Named[] => {
    const declared = byName(action.arguments, name);
    return declared ? [argumentSymbol(resource, action, declared)] : [];
  };
  switch (role) {
    case "field":
      return asField;
    case "argument":
      return perAction(asArgument);
    case "input":
      return actions?.length
        ? perAction((action) => (byName(action.arguments, name) ? asArgument(action) : asField))
        : [...asField, ...perAction(asArgument)];
    case "metadata":
      return perAction((action) =>
        action.metadata
          .filter((one) => one.name === name)
          .map((declared) => ({ kind: "metadata", declared, resource, action })),
      );
    case "identity":
      return resource.identities
        .filter((one) => one.name === name)
        .map((declared) => ({ kind: "identity", declared, resource }));
    case "action":
      return resource.actions
        .filter((one) => one.name === name)
        .map((declared) => ({ kind: "action", declared, resource }));
  }
}

/** The symbols that a name stands for, on each resource that a value may belong to. */
export function symbolsOn({ owners }: Owned, role: NameRole, name: string): Named[] {
  return owners.flatMap((owner) => symbolsOf(owner, role, name));
}

/** The value that a field or an argument holds, such as a list of records for a `has_many`. */
export function valueOfSymbols(project: Project, symbols: Named[]): CodeValue | undefined {
  return either(
    symbols.map((symbol) => {
      const { declared } = symbol;
      const type =
        "type" in declared && typeof declared.type === "object" ? declared.type : undefined;
      const shape = type && itemShape(project, type).shape;
      const resource =
        symbol.kind === "field"
          ? resourceBehind(project, symbol.declared)
          : shape?.kind === "resource" && shape.resource;
      // Only a scalar or an enum is proved to have no named members. Any other type stays unknown.
      if (!resource) return shape?.kind === "scalar" || shape?.kind === "enum" ? OTHER : undefined;
      const record: CodeValue = { kind: "record", owners: [{ resource }] };
      return ("many" in declared ? declared.many : type?.kind === "array")
        ? listOf(record)
        : record;
    }),
  );
}

const byNoun = queryFor((project: Project) =>
  groupBy(project.resourceNames(), (name) => underscore(lastSegment(name))),
);

const singulars = (noun: string) => [
  noun.replace(/s$/, ""),
  noun.replace(/es$/, ""),
  noun.replace(/ies$/, "y"),
];

/** The resources that a variable is named after, as `book`, `newBook` or `overdue_books` are after Book. */
export function resourcesNamedBy(
  project: Project,
  variable: string,
): { names: string[]; isMany: boolean } | undefined {
  if (variable === "actor" && actorNames(project).length > 0)
    return { names: actorNames(project), isMany: false };
  const words = underscore(variable)
    .replace(/^_+|_?\d+$/g, "")
    .replace(/^actor$/, "user")
    .split("_");
  // The longest tail comes first, so that `order_line` is not taken for a Line.
  for (const noun of words.map((_, index) => words.slice(index).join("_"))) {
    const [one, many] = [
      byNoun(project).get(noun),
      singulars(noun).flatMap((single) => byNoun(project).get(single) ?? []),
    ];
    if (one ?? many.length > 0) return { names: one ?? unique(many), isMany: !one };
  }
  return undefined;
}

export function guessFromName(project: Project, variable: string): CodeValue | undefined {
  const named = resourcesNamedBy(project, variable);
  if (!named) return undefined;
  const owners = named.names
    .flatMap((name) => project.resource(name) ?? [])
    .map((resource) => ({ resource }));
  const record = doubted({ kind: "record", owners }, "namedAlike");
  return named.isMany ? listOf(record) : record;
}
