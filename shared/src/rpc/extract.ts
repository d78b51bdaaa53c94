import { destinationOf, isValueField } from "../introspection/fields";
import type { TypeRef } from "../model/model";
import { refuse } from "./errors";
import { paginate } from "./execute/pages";
import type { Records } from "./execute/records";
import type { Extracted } from "./extracted";
import type { Template, TemplateField } from "./parse/template-field";
import { isFields, Tagged, type Fields, type Value } from "./values/value";

const MAX_VALUES = 2_000_000;

/** Stage 3: takes what a template selects, and loads what is not stored. */
export class Extractor {
  #values = 0;

  constructor(private readonly records: Records) {}

  extract(value: Value, template: Template): Extracted {
    if (Array.isArray(value)) return value.map((item) => this.extract(item, template));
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
      parts: template.map((field) => [field, this.#part(field, value)]),
    };
  }

  #part(field: TemplateField, row: Fields): Extracted {
    const { records } = this;
    const { query, declared } = field;
    const loaded = this.#load(field, row);
    const to = query && "kind" in declared && destinationOf(records.context.project, declared);
    if (!to || !Array.isArray(loaded)) return this.#within(field, loaded);
    const related = loaded.filter(isFields);
    if (!query.page) return this.#within(field, records.find(to, query, {}, related));
    const { rows, info } = paginate(
      to,
      records.matching(to, query.filters, {}, related),
      query.sort,
      query.page,
      records.scope(),
    );
    return { results: this.#within(field, rows), page: info };
  }

  #within({ declared, nested }: TemplateField, value: Value): Extracted {
    const kept = "type" in declared ? this.#withoutNilItems(declared.type, value) : value;
    if (nested) return this.extract(kept, nested);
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

  #load({ declared, resource, args }: TemplateField, row: Fields): Value {
    if (!resource || !("kind" in declared)) return row[declared.name] ?? null;
    if (isValueField(declared)) return this.records.value(resource, row, declared, args);
    const to = destinationOf(this.records.context.project, declared);
    const rows = to
      ? this.records.related({ from: resource, relationship: declared, to, key: "" }, row)
      : [];
    return declared.many ? rows : (rows[0] ?? null);
  }
}
