import {
  block,
  clientFields,
  comparisonOf,
  memberName,
  relatedResource,
  siteOf,
  siteWithin,
  type Resource,
} from "../../api/index";
import { builderNames } from "./selections";
import { member, stringLiteral } from "./syntax";
import { kotlinType } from "./types";
import type { KotlinWriter } from "./writer";

export function writeFilterAndSort(w: KotlinWriter, resource: Resource): void {
  const [filter, sort] = [w.nameOf(resource, "Filter"), w.nameOf(resource, "Sort")];
  const distinct = builderNames();
  const fields = clientFields(resource).map((field) => ({
    field,
    origin: { at: field.at, nameAt: field.nameAt },
    name: distinct(memberName(w.names.field(resource, field.name))),
    wire: stringLiteral(w.sent.queryField(resource, field.name)),
    form: comparisonOf(w.project, field),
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
