import { byName } from "../../collections";
import { FIELDS, type Meaning, type NameKind, type NameMeaning } from "../../dsl/meaning";
import type { Span } from "../../elixir/span";
import { absenceOf } from "../../introspection/completeness";
import { destinationOf, findField } from "../../introspection/fields";
import { itemShape } from "../../introspection/traversal";
import type { Field, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { withArticle } from "../../prose";
import { declaredAs, findDeclared } from "./candidates";
import {
  objectionAt,
  type Candidate,
  type Implied,
  type Objection,
  type Place,
  type Site,
  type Walk,
  placeOn,
} from "./site";

type WantedName = NameMeaning & Pick<Meaning, "ifWrong" | "on">;

export interface Token {
  name: string;
  at: Span;
}

/** The resource that a relationship leads to, or that a field holds. */
export function resourceBehind(project: Project, field: Field | undefined): Resource | undefined {
  if (!field || field.kind === "relationship") return destinationOf(project, field);
  const { shape } = itemShape(project, field.type);
  return shape.kind === "resource" ? shape.resource : undefined;
}

function joinOf(project: Project, field: Field | undefined): Resource | undefined {
  return field?.kind === "relationship" && field.through
    ? project.resource(field.through)
    : undefined;
}

const FIELD_KINDS: NameKind[] = [...FIELDS, "accepted attribute", "column"];

function nounFor(kinds: NameKind[]): string {
  const isAnyField = FIELDS.every((kind) => kinds.includes(kind));
  const nouns = isAnyField ? [...kinds.filter((kind) => !FIELDS.includes(kind)), "field"] : kinds;
  const shown = nouns.filter((noun) => noun !== "custom input");
  const last = shown.pop() ?? "";
  return withArticle(shown.length > 0 ? `${shown.join(", ")} or ${last}` : last);
}

/** The action, calculation or resource that a message says lacks the name. */
function holderOf(
  kinds: NameKind[],
  resource: Resource,
  { actions = [], calculation }: Place,
): string {
  const own = calculation ?? (actions.length === 1 ? actions[0] : undefined);
  const isOwn = kinds.every((kind) =>
    /^(argument|metadata|accepted attribute|custom input)$/.test(kind),
  );
  return own && isOwn ? `\`${own.name}\`` : resource.name;
}

/** Whether the arguments, metadata or accept list that a name might be in are known. */
function isInReach(
  kinds: NameKind[],
  resource: Resource,
  { actions, calculation }: Place,
): boolean {
  if (kinds.includes("accepted attribute"))
    // A misspelt name in an accept list has its own finding, and may have been meant as this name.
    return !!actions?.every(({ accept }) => accept.every((name) => findField(resource, name)));
  const needsAction = kinds.includes("argument") || kinds.includes("metadata");
  return !needsAction || !!(actions ?? calculation);
}

function objectionTo(
  { project }: Walk,
  name: string,
  wanted: WantedName,
  resource: Resource,
  place: Place,
  other: Candidate | undefined,
): Objection | undefined {
  const { of: kinds, failsIfAccepted, ifWrong } = wanted;
  if (!isInReach(kinds, resource, place)) return undefined;
  const isField = kinds.some((kind) => FIELD_KINDS.includes(kind));
  const absence = absenceOf(project, resource, name, isField);
  const isUnsure = absence === "unproven" || wanted.onlyNearMiss;
  // Unread code may have replaced the field with a field of another kind.
  if (!absence || (isUnsure && other)) return undefined;
  const fails = failsIfAccepted && resource.actions.some(({ accept }) => accept.includes(name));
  const symbol = other?.symbol;
  const actual =
    symbol?.kind === "field"
      ? symbol.declared.kind
      : symbol?.kind === "action" && `${symbol.declared.type.replace("action", "generic")} action`;
  const expected = `${nounFor(kinds)} of ${holderOf(kinds, resource, place)}`;
  return objectionAt(
    place,
    isUnsure && ifWrong !== "unchecked" ? "warning" : fails ? "error" : ifWrong,
    {
      problem: actual ? `is ${withArticle(actual)}, and not ${expected}` : `is not ${expected}`,
      needsNearMiss: isUnsure,
      lacksAttribute: !actual && kinds.join() === "attribute" ? resource : undefined,
    },
  );
}

/** The place that a name opens: the related resource, or the action or calculation with its arguments. */
function placeIn(
  project: Project,
  found: Candidate | undefined,
  place: Place,
  kinds: NameKind[],
): Place {
  const symbol = found?.symbol;
  if (kinds.every((kind) => kind.endsWith("action"))) {
    const isAction = symbol?.kind === "action";
    return { ...place, owner: place.subject, actions: isAction ? [symbol.declared] : undefined };
  }
  const field = symbol?.kind === "field" ? symbol.declared : undefined;
  const valueType = symbol && "type" in symbol.declared ? symbol.declared.type : undefined;
  const sole = kinds.length === 1 && kinds[0];
  if (sole === "calculation")
    return {
      ...place,
      actions: undefined,
      calculation: field?.kind === "calculation" ? field : undefined,
    };
  if (sole === "relationship")
    return { ...place, subject: destinationOf(project, field), join: joinOf(project, field) };
  return { ...place, valueType: typeof valueType === "object" ? valueType : undefined };
}

/** The kinds to search when a name is not of the wanted kind, so that the message can say which kind it is. */
function widerThan(kinds: NameKind[]): NameKind[] {
  if (kinds.some((kind) => kind.endsWith("action"))) return ["action"];
  return kinds.some((kind) => FIELDS.includes(kind) || kind === "accepted attribute") ? FIELDS : [];
}

/** Reports the site of one name, and returns its declaration, even if that is of the wrong kind. */
export function visitName(
  walk: Walk,
  { name, at }: Token,
  form: Site["form"],
  wanted: WantedName,
  place: Place,
  implied?: Implied,
): Candidate | undefined {
  const resource = place[wanted.on ?? "subject"];
  const found = findDeclared(name, wanted.of, resource, place);
  const meant = found ?? findDeclared(name, widerThan(wanted.of), resource, place);
  const isJudged = resource && !found && !wanted.besides?.includes(name);
  walk.visitor.site({
    name,
    at,
    category: "name",
    form,
    meant,
    candidates: () => declaredAs(wanted.of, resource, place),
    objection: isJudged ? objectionTo(walk, name, wanted, resource, place, meant) : undefined,
    implied,
    isGuess: place.isGuess,
  });
  return meant;
}

export function enterName(
  walk: Walk,
  token: Token,
  form: Site["form"],
  wanted: WantedName,
  place: Place,
  implied?: Implied,
): Place {
  const found = visitName(walk, token, form, wanted, place, implied);
  return placeIn(walk.project, found, place, wanted.of);
}

export function fieldOf(candidate: Candidate | undefined): Field | undefined {
  return candidate?.symbol?.kind === "field" ? candidate.symbol.declared : undefined;
}

/** The place inside the action or field that a statement declares. */
export function enterDeclaration(
  project: Project,
  { name, at }: Token,
  of: "action" | "field",
  place: Place,
): Place {
  const { owner } = place;
  // If two declarations share a name, each statement is checked against its own declaration.
  const declaredHere = <T extends Token & { nameAt: Span }>(all: T[] = []) =>
    all.find((one) => one.nameAt === at && one.name === name) ?? byName(all, name);
  if (of === "action") {
    const action = declaredHere(owner?.actions);
    return { ...place, actions: action && [action] };
  }
  const field = declaredHere(owner?.fields);
  if (field?.kind === "calculation") return { ...place, calculation: field };
  if (field?.kind !== "relationship") return placeOn(undefined, owner);
  const related = placeOn(destinationOf(project, field));
  return { ...related, owner, join: joinOf(project, field), parent: place };
}
