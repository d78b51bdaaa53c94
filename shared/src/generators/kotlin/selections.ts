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
import {
  deprecation,
  distinctNames,
  member,
  parameterSource,
  stringLiteral,
  type KotlinParameter,
} from "./syntax";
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

/** The builder class that selects the parts of a type, or `undefined` for a plain value. */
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
  const pick = (one: Member) =>
    selector(
      one,
      distinct(memberName(w.names.member(shape, one.name))),
      w.sent.member(shape, one.name),
      selectionBuilder(w, one.type, siteWithin(site, one)),
    );
  w.declare(name, site.origin, () =>
    block(`class ${name} : Selection()`, membersIn(shape).map(pick)),
  );
  return name;
}

type CalculationArgument = KotlinParameter & { wire: string };

function selector(
  origin: Declared,
  name: string,
  wire: string,
  nested: string | undefined,
  args: CalculationArgument[] = [],
  limits: Limit[] = [],
): Snippet {
  const parameters = args.map(parameterSource);
  const values = [stringLiteral(wire)];
  if (nested) {
    parameters.push(`select: ${nested}.() -> Unit`);
    values.push(`${nested}().also(select)`);
  }
  const entries = args.map((one) => `${stringLiteral(one.wire)} to ashEncode(${one.name})`);
  if (entries.length > 0) values.push(`args = mapOf(${entries.join(", ")})`);
  const head = `fun ${name}(${parameters.join(", ")}): Unit =`;
  const call = `ashPick(${values.join(", ")})`;
  const notes = limits.flatMap(({ isFatal, message }) => (isFatal ? [] : message));
  const place = { at: origin.at, nameAt: origin.nameAt, description: notes.join("\n") };
  const code = head.length + call.length < 95 ? [`${head} ${call}`] : [head, INDENT + call];
  return member(place, ...deprecation(limits.find(({ isFatal }) => isFatal)), ...code);
}

function calculationArguments(
  w: KotlinWriter,
  args: Argument[],
  site: NamePlace,
): CalculationArgument[] {
  const distinct = distinctNames(["select"]);
  return args.map((argument) => {
    const isOptional = argument.allowNil || !!argument.default;
    return {
      name: distinct(memberName(argument.name)),
      type: nullable(kotlinType(w, argument.type, siteWithin(site, argument), "input"), isOptional),
      default: isOptional ? "null" : undefined,
      wire: w.sent.format(argument.name),
    };
  });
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
          ? selector(field, named(), wire, w.nameOf(related, "Fields"), [], limits)
          : [];
      }
      const site = siteWithin(siteOf(w, resource), field);
      const args =
        field.kind === "calculation" ? calculationArguments(w, field.arguments, site) : [];
      return selector(field, named(), wire, selectionBuilder(w, field.type, site), args, limits);
    });
  w.declare(name, resource, () => block(`class ${name} : Selection()`, selectors()));
}
