import { isValueField } from "../introspection/fields";
import type { TypeRef } from "../model/model";
import { refuse } from "./errors";
import { paginate } from "./execute/pages";
import type { Records } from "./execute/records";
import { hopAlong, type Hop } from "./expressions/expression";
import type { Extracted } from "./extracted";
import type { Template, TemplateField } from "./parse/template-field";
import { isFields, Tagged, type Fields, type Value } from "./values/value";

const MAX_VALUES = 2_000_000;

/** Stage 3: takes the fields that a template selects, and loads relationships, calculations and aggregates. */
export class Extractor {
  #values = 0;

  constructor(private readonly records: Records) {}

  /** `through` is the relationship that led to the value, which its field policies may ask about. */
  extract(value: Value, template: Template, through?: Hop): Extracted {
    if (Array.isArray(value)) return value.map((item) => this.extract(item, template, through));
    if (value instanceof Tagged) {
      const field = template.find(({ declared }) => declared.name === value.member);
      return field ? { parts: [[field, this.#within(field, value.value)]] } : null;
    }
    if (!isFields(value)) return null;
    if ((this.#values += template.length) > MAX_VALUES)
      refuse(
        "too_complex",
        `The response would hold more than ${MAX_VALUES.toLocaleString("en")} values. Ask for a page, or for fewer fields.`,
      );
    return {
      parts: template.map((field) => [field, this.#part(field, value, through)]),
    };
  }

  #part(field: TemplateField, row: Fields, through: Hop | undefined): Extracted {
    const { records } = this;
    const { query, declared, resource, args } = field;
    if (!resource || !("kind" in declared)) return this.#within(field, row[declared.name] ?? null);
    if (isValueField(declared))
      return records.hides(resource, row, declared, through)
        ? this.#within(field, null)
        : this.#within(field, records.value(resource, row, declared, args));

    const along = hopAlong(records.context.project, resource, declared);
    if (!along) return this.#within(field, declared.many ? [] : null);
    const hop: Hop = { ...along, access: "load" };
    const { to } = hop;
    const related = records.related(hop, row);
    if (!declared.many) return this.#within(field, related[0] ?? null, hop);
    if (!query) return this.#within(field, related, hop);
    if (!query.page) return this.#within(field, records.find(to, query, {}, related), hop);
    const matching = records.matching(to, query.filters, {}, related);
    const { rows, info } = paginate(to, matching, query.sort, query.page, records.scope());
    return { results: this.#within(field, rows, hop), page: info };
  }

  #within({ declared, nested }: TemplateField, value: Value, through?: Hop): Extracted {
    const kept = "type" in declared ? this.#withoutNilItems(declared.type, value) : value;
    if (nested) return this.extract(kept, nested, through);
    return "type" in declared ? { type: declared.type, value: kept } : null;
  }

  #withoutNilItems(type: TypeRef, value: Value): Value {
    if (!Array.isArray(value)) return value;
    const { context } = this.records;
    const shape = context.shapeOf(type);
    if (shape.kind !== "array") return value;
    if (value.includes(null))
      context.skipped.add(
        "The nulls in a list are left out of the reply, as the recorded servers leave them out.",
      );
    return value
      .filter((item) => item !== null)
      .map((item) => this.#withoutNilItems(shape.item, item));
  }
}
