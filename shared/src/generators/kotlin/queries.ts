import { isOrdered } from "../../contract/operators";
import { clientFields } from "../../introspection/fields";
import { itemShape } from "../../introspection/traversal";
import type { Field, Resource } from "../../model/model";
import { relatedResource } from "./resources";
import { builderNames } from "./selections";
import { block, member, memberName, stringLiteral } from "./syntax";
import { kotlinType, siteOf, siteWithin } from "./types";
import type { KotlinWriter } from "./writer";

/** Fields that can be compared or sorted by as they are: plain values that take no arguments. */
function comparable(w: KotlinWriter, field: Field): { ordered: boolean } | undefined {
  if (field.kind === "relationship" || (field.kind === "calculation" && field.arguments.length > 0))
    return undefined;
  const { shape, many } = itemShape(w.project, field.type);
  if (!["scalar", "enum", "custom"].includes(shape.kind)) return undefined;
  return { ordered: !many && shape.kind === "scalar" && isOrdered(shape.scalar) };
}

export function writeFilterAndSort(w: KotlinWriter, resource: Resource): void {
  const [filter, sort] = [w.nameOf(resource, "Filter"), w.nameOf(resource, "Sort")];
  const distinct = builderNames();
  const fields = clientFields(resource).map((field) => ({
    field,
    origin: { at: field.at, nameAt: field.nameAt },
    name: distinct(memberName(w.names.field(resource, field.name))),
    wire: stringLiteral(w.sent.queryField(resource, field.name)),
    form: comparable(w, field),
  }));

  const conditions = () =>
    fields.flatMap(({ field, origin, name, wire, form }) => {
      const related = relatedResource(w, field);
      if (related) {
        const builder = w.nameOf(related, "Filter");
        return member(
          origin,
          `fun ${name}(where: ${builder}.() -> Unit): Unit = ashRelated(${wire}, ${builder}().also(where))`,
        );
      }
      if (!form || field.kind === "relationship") return [];
      const type = kotlinType(w, field.type, siteWithin(siteOf(w, resource), field), "output");
      const condition = form.ordered ? "OrderedCondition" : "Condition";
      return member(
        origin,
        `val ${name}: ${condition}<${type}> get() = ${condition}(this, ${wire}) { ashEncode(it) }`,
      );
    });
  w.declare(filter, resource, () =>
    block(`class ${filter} : Filter<${filter}>(::${filter})`, conditions()),
  );

  const keys = fields.flatMap(({ origin, name, wire, form }) =>
    form ? member(origin, `val ${name}: SortKey get() = SortKey(this, ${wire})`) : [],
  );
  w.declare(sort, resource, () => block(`class ${sort} : Sort()`, keys));
}
