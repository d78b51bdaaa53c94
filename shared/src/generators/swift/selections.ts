import {
  clientFields,
  fieldLimits,
  grantAt,
  membersIn,
  relatedResource,
  siteFor,
  siteOf,
  siteWithin,
  typeTree,
  uniqueBy,
  UnitWriter,
  type Argument,
  type Field,
  type Limit,
  type Member,
  type NamePlace,
  type Origin,
  type Resource,
  type Snippet,
  type TypeNode,
  type TypeRef,
} from "../../api/index";
import {
  deprecation,
  dictionary,
  indented,
  member,
  memberNames,
  parameterSource,
  requestPart,
  stringLiteral,
  type SwiftProperty,
} from "./syntax";
import { sent } from "./types";

/** The struct that selects the parts of a type, or `undefined` for a plain value. */
export function selectionType(w: UnitWriter, type: TypeRef, site: NamePlace): string | undefined {
  return selectionAt(w, typeTree(w.project, type), site);
}

function selectionAt(w: UnitWriter, node: TypeNode, outer: NamePlace): string | undefined {
  const { shape } = node;
  const site = siteFor(shape, outer);
  if (shape.kind === "array" && !node.repeats) return selectionAt(w, node.into(shape.item), site);
  if (shape.kind === "resource") return w.nameOf(shape.resource, "Field");
  if (membersIn(shape).length === 0) return undefined;

  const name = grantAt(w, site, "Field");
  const distinct = memberNames();
  const pick = (one: Member) =>
    selector(one, {
      name: distinct(w.names.member(shape, one.name)),
      key: w.sent.member(shape, one.name),
      nested: selectionType(w, one.type, siteWithin(site, one)),
    });
  w.declare(name, site.origin, () => requestPart(name, "AshSelection", membersIn(shape).map(pick)));
  return name;
}

interface Selector {
  name: string;
  key: string;
  /** The struct that selects the field's own parts. */
  nested: string | undefined;
  args?: SwiftProperty[];
  limits?: Limit[];
}

function selector(
  { at, nameAt }: Origin,
  { name, key, nested, args = [], limits = [] }: Selector,
): Snippet {
  const parameters = args.map(parameterSource);
  const values = [stringLiteral(key)];
  if (args.length > 0)
    values.push(`args: [${dictionary(args.map((one) => [one.wire, one.name])).join(", ")}]`);
  if (nested) {
    parameters.push(`${args.length > 0 ? "" : "_ "}fields: [${nested}]`);
    values.push("fields: fields");
  }
  const head =
    parameters.length > 0
      ? `public static func ${name}(${parameters.join(", ")}) -> Self`
      : `public static var ${name}: Self`;
  const body = `ashPick(${values.join(", ")})`;
  const description = limits.flatMap(({ isFatal, message }) => (isFatal ? [] : message)).join("\n");
  return member(
    { at, nameAt, description },
    ...deprecation(limits.find(({ isFatal }) => isFatal)?.message),
    ...(head.length + body.length < 92
      ? [`${head} { ${body} }`]
      : [`${head} {`, ...indented([body]), "}"]),
  );
}

export function calculationArguments(
  w: UnitWriter,
  args: Argument[],
  siteOfArgument: (argument: Argument) => NamePlace,
): SwiftProperty[] {
  const distinct = memberNames("fields");
  const all = args.map((argument) => ({
    name: distinct(argument.name),
    wire: w.sent.format(argument.name),
    ...sent(w, argument.type, siteOfArgument(argument), {
      optional: argument.allowNil || argument.default !== undefined,
      nullable: argument.allowNil,
      nullMatters: argument.default !== undefined,
    }),
  }));
  // Swift traps on a dictionary literal that has a key twice.
  return uniqueBy(all, ({ wire }) => wire);
}

export function writeSelection(w: UnitWriter, resource: Resource): void {
  const name = w.nameOf(resource, "Field");
  const distinct = memberNames();
  const pick = (field: Field) => {
    const site = siteWithin(siteOf(w, resource), field);
    const related = relatedResource(w, field);
    const nested =
      field.kind === "relationship"
        ? related && w.nameOf(related, "Field")
        : selectionType(w, field.type, site);
    if (field.kind === "relationship" && !related) return [];
    return selector(field, {
      name: distinct(w.names.field(resource, field.name)),
      key: w.sent.field(resource, field.name),
      nested,
      args:
        field.kind === "calculation"
          ? calculationArguments(w, field.arguments, (argument) => siteWithin(site, argument))
          : [],
      limits: fieldLimits(w.project, w.side, resource, field),
    });
  };
  w.declare(name, resource, () =>
    requestPart(name, "AshSelection", clientFields(resource).flatMap(pick)),
  );
}
