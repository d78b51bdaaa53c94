import {
  block,
  chosenType,
  clientFields,
  fieldLimits,
  grantAt,
  INDENT,
  memberName,
  membersIn,
  relatedResource,
  siteFor,
  siteOf,
  siteWithin,
  typeTree,
  type Argument,
  type Declared,
  type Limit,
  type Member,
  type NamePlace,
  type Resource,
  type Snippet,
  type TypeNode,
  type TypeRef,
} from "../../api/index";
import { deprecation, distinctNames, member, parameterSource, stringLiteral } from "./syntax";
import { kotlinType, nullable } from "./types";
import type { KotlinWriter } from "./writer";

/** Functions that every JVM object or every builder has already. */
const INHERITED = [
  "toString",
  "hashCode",
  "equals",
  "getClass",
  "notify",
  "notifyAll",
  "wait",
  "clone",
  "finalize",
  "toJson",
  "anyOf",
  "allOf",
  "not",
];

export function builderNames(): (wanted: string) => string {
  const distinct = distinctNames();
  // The client's own helpers all start with `ash`.
  const isTaken = (name: string) => INHERITED.includes(name) || /^ash[A-Z]/.test(name);
  return (wanted) => distinct(isTaken(wanted) ? `${wanted}Field` : wanted);
}

/** The builder with which the parts of a type are selected, unless it is a plain value. */
export function selectionBuilder(
  w: KotlinWriter,
  type: TypeRef,
  site: NamePlace,
): string | undefined {
  return builderAt(w, typeTree(w.project, type), site);
}

function builderAt(w: KotlinWriter, node: TypeNode, outer: NamePlace): string | undefined {
  const { shape } = node;
  if (chosenType(w.project, "kotlin", shape) && shape.kind !== "fields") return undefined;
  const site = siteFor(shape, outer);
  if (shape.kind === "array")
    return node.repeats ? undefined : builderAt(w, node.into(shape.item), site);
  if (shape.kind === "resource") return w.nameOf(shape.resource, "Fields");
  if (shape.kind !== "fields" && shape.kind !== "union") return undefined;

  const name = grantAt(w, site, "Fields");
  const distinct = builderNames();
  const pick = (one: Member) => {
    return selector(
      one,
      distinct(memberName(w.names.member(shape, one.name))),
      w.sent.member(shape, one.name),
      selectionBuilder(w, one.type, siteWithin(site, one)),
    );
  };
  w.declare(name, site.origin, () =>
    block(`class ${name} : Selection()`, membersIn(shape).map(pick)),
  );
  return name;
}

interface CalculationArguments {
  parameters: string[];
  entries: string[];
}

function selector(
  origin: Declared,
  name: string,
  wire: string,
  nested: string | undefined,
  args?: CalculationArguments,
  limits: Limit[] = [],
): Snippet {
  const parameters = [
    ...(args?.parameters ?? []),
    ...(nested ? [`select: ${nested}.() -> Unit`] : []),
  ];
  const values = [
    stringLiteral(wire),
    ...(nested ? [`${nested}().also(select)`] : []),
    ...(args ? [`args = mapOf(${args.entries.join(", ")})`] : []),
  ];
  const [head, call] = [
    `fun ${name}(${parameters.join(", ")}): Unit =`,
    `ashPick(${values.join(", ")})`,
  ];
  const notes = limits.flatMap(({ isFatal, message }) => (isFatal ? [] : message));
  const place = { at: origin.at, nameAt: origin.nameAt, description: notes.join("\n") };
  const code = head.length + call.length < 95 ? [`${head} ${call}`] : [head, INDENT + call];
  return member(place, ...deprecation(limits.find(({ isFatal }) => isFatal)), ...code);
}

function calculationArguments(
  w: KotlinWriter,
  args: Argument[],
  site: NamePlace,
): CalculationArguments | undefined {
  const distinct = distinctNames(["select"]);
  const parameters = args.map((argument) => ({
    name: distinct(memberName(argument.name)),
    type: nullable(
      kotlinType(w, argument.type, siteWithin(site, argument), "input"),
      argument.allowNil || !!argument.default,
    ),
    default: argument.allowNil || argument.default ? "null" : undefined,
    wire: stringLiteral(w.sent.format(argument.name)),
  }));
  if (parameters.length === 0) return undefined;
  return {
    parameters: parameters.map(parameterSource),
    entries: parameters.map(({ wire, name }) => `${wire} to ashEncode(${name})`),
  };
}

export function writeSelection(w: KotlinWriter, resource: Resource): void {
  const name = w.nameOf(resource, "Fields");
  const distinct = builderNames();
  const selectors = () =>
    clientFields(resource).flatMap((field) => {
      const wire = w.sent.field(resource, field.name);
      const named = () => distinct(memberName(w.names.field(resource, field.name)));
      const limits = fieldLimits(w.project, w.settings.side, resource, field);
      if (field.kind === "relationship") {
        const related = relatedResource(w, field);
        return related
          ? selector(field, named(), wire, w.nameOf(related, "Fields"), undefined, limits)
          : [];
      }
      const site = siteWithin(siteOf(w, resource), field);
      const args =
        field.kind === "calculation" ? calculationArguments(w, field.arguments, site) : undefined;
      return selector(field, named(), wire, selectionBuilder(w, field.type, site), args, limits);
    });
  w.declare(name, resource, () => block(`class ${name} : Selection()`, selectors()));
}
