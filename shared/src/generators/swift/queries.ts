import {
  allows,
  clientFields,
  comparisonOf,
  operatorsFor,
  relatedResource,
  siteOf,
  siteWithin,
  UnitWriter,
  type Field,
  type Resource,
} from "../../api/index";
import { member, memberNames, requestPart, stringLiteral } from "./syntax";
import { swiftType } from "./types";

/** The type of the tests that a filter can apply to a field, such as `AshTest<Bool>`. */
function testOf(w: UnitWriter, resource: Resource, field: Field): string | undefined {
  const related = relatedResource(w, field);
  if (related) return w.nameOf(related, "Filter");
  const form = comparisonOf(w.project, field);
  if (!form || field.kind === "relationship") return undefined;
  const type = swiftType(w, field.type, siteWithin(siteOf(w, resource), field), "input");
  const searchesText =
    w.project.supports("operatorCatalog", w.side) &&
    operatorsFor(w.project, field.type).includes("contains");
  if (searchesText && type === "String") return "AshTextTest";
  return `${form.ordered ? "AshOrderedTest" : "AshTest"}<${type}>`;
}

export function writeFilterAndSort(w: UnitWriter, resource: Resource): void {
  const distinct = memberNames("and", "or", "not");
  const fields = clientFields(resource).map((field) => ({
    field,
    place: { at: field.at, nameAt: field.nameAt },
    name: distinct(w.names.field(resource, field.name)),
    key: stringLiteral(w.sent.queryField(resource, field.name)),
  }));

  const filter = w.nameOf(resource, "Filter");
  const conditions = () =>
    fields.flatMap(({ field, place, name, key }) => {
      const test = allows(field, "filterable?") && testOf(w, resource, field);
      return test
        ? member(
            place,
            `public static func ${name}(_ test: ${test}) -> Self { ashWhere(${key}, test) }`,
          )
        : [];
    });
  w.declare(filter, resource, () => requestPart(filter, "AshFilter", conditions()));

  const sort = w.nameOf(resource, "Sort");
  const keys = fields
    .filter(({ field }) => allows(field, "sortable?") && comparisonOf(w.project, field))
    .map(({ place, name, key }) =>
      member(
        place,
        `public static func ${name}(_ order: AshOrder = .ascending) -> Self { ashSort(${key}, order) }`,
      ),
    );
  w.declare(sort, resource, () => requestPart(sort, "AshSort", keys));
}
