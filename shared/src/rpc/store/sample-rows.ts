import { unique } from "../../collections";
import {
  destinationOf,
  findAttribute,
  isAttribute,
  isRelationship,
} from "../../introspection/fields";
import { perOwner } from "../../memo";
import type { Attribute, Resource } from "../../model/model";
import { primaryAction } from "../../model/primary-action";
import type { Project } from "../../model/project";
import type { Context } from "../context";
import { readingOf } from "../execute/reading";
import type { Expression } from "../expressions/expression";
import { dictionary } from "../json";
import { defaultOf } from "../values/cast";
import { dice } from "../values/sample";
import { ValidSamples } from "../values/valid-samples";
import { toText, type Fields, type Value } from "../values/value";
import type { Store } from "./store";
import { brokenKey, tenantColumn, uniqueKeysOf } from "./uniqueness";

/** The tenant of all sample rows, unless the tenant attribute is a key or is not a string. */
const SAMPLE_TENANT = "acme";

export function storedResources(project: Project): Resource[] {
  return project
    .resourceNames()
    .flatMap((name) => project.resource(name) ?? [])
    .filter(({ embedded }) => !embedded);
}

interface Column {
  resource: Resource;
  attribute: Attribute;
}

/** The column that each foreign key refers to, by `Resource.attribute`. */
export function foreignKeys(project: Project): Map<string, Column> {
  const targets = new Map<string, Column>();
  for (const resource of storedResources(project))
    for (const relationship of resource.fields.filter(isRelationship)) {
      const other = destinationOf(project, relationship);
      const near = findAttribute(resource, relationship.sourceAttribute);
      const far = other && findAttribute(other, relationship.destinationAttribute);
      if (!other || !near || !far || relationship.relation === "many_to_many") continue;
      if (relationship.relation === "belongs_to")
        targets.set(`${resource.name}.${near.name}`, { resource: other, attribute: far });
      else if (near.primaryKey && !targets.has(`${other.name}.${far.name}`))
        targets.set(`${other.name}.${far.name}`, { resource, attribute: near });
    }
  return targets;
}

/** Each value follows from its row's number alone, so a key can point at a row that is not made yet. */
export class SampleRows {
  readonly #foreignKeys: Map<string, Column>;
  readonly #uniqueNames = perOwner((resource: Resource) =>
    uniqueKeysOf(resource).flatMap(({ keys }) => keys),
  );

  constructor(
    private readonly context: Context,
    private readonly count: number,
  ) {
    this.#foreignKeys = foreignKeys(context.project);
  }

  /** The attributes that take a row out of reads when they are set, as `archived_at` does. */
  readonly #hiding = perOwner((resource: Resource) => {
    const mustBeNull = (filter: Expression): string[] => {
      if (filter.kind !== "call") return [];
      const [operand] = filter.args;
      if (filter.name === "and") return filter.args.flatMap(mustBeNull);
      return filter.name === "is_nil" && operand?.kind === "field" && operand.path.length === 0
        ? [operand.field.name]
        : [];
    };
    return readingOf(this.context, resource, primaryAction(resource, "read")).filters.flatMap(
      mustBeNull,
    );
  });

  /** A sample row should pass the validations of the resource's own create action. */
  readonly #samples = perOwner(
    (resource: Resource) =>
      new ValidSamples(
        this.context,
        resource,
        primaryAction(resource, "create") ?? resource.actions.find(({ type }) => type === "create"),
      ),
  );

  #value(column: Column, index: number, depth = 0): Value {
    const { resource, attribute } = column;
    const name = `${resource.name}.${attribute.name}`;
    const isTenant = attribute.name === tenantColumn(resource);
    const isUnique = this.#uniqueNames(resource).includes(attribute.name);
    const target = depth < 8 ? this.#foreignKeys.get(name) : undefined;
    if (target) {
      const targetIndex = isTenant ? 0 : isUnique ? index : dice(`${name} ${index}`)(this.count);
      return this.#value(target, targetIndex, depth + 1);
    }

    const seed = {
      owner: resource.name,
      index: isTenant && !attribute.primaryKey ? 0 : index,
      unique: isUnique,
    };
    const sample = () => this.#samples(resource).value(attribute, seed);
    if (isTenant && !attribute.primaryKey)
      return attribute.type.kind === "named" && attribute.type.module === "Ash.Type.String"
        ? SAMPLE_TENANT
        : sample();
    // A private attribute gets its default, unless that is a function such as `utc_now`, which
    // would differ each run.
    const isComputed = attribute.default?.kind === "function" || attribute.default?.kind === "call";
    if (attribute.public || isUnique || isComputed) return sample();
    return attribute.default || attribute.allowNil ? defaultOf(this.context, attribute) : sample();
  }

  row(resource: Resource, index: number): Fields {
    const row = dictionary(
      resource.fields
        .filter(isAttribute)
        .map((attribute) => [attribute.name, this.#value({ resource, attribute }, index)]),
    );
    const samples = this.#samples(resource);
    const optional = resource.fields.filter((field) => isAttribute(field) && field.allowNil);
    const { absent } = samples.presence(optional.map(({ name }) => name));
    for (const name of [...absent, ...this.#hiding(resource)]) row[name] = null;
    samples.relate(row);
    const tenant = tenantColumn(resource);
    if (tenant) row[tenant] ??= SAMPLE_TENANT;
    return row;
  }

  /** A table gets fewer rows than asked for if its unique keys run out of values. */
  fill(store: Store, resource: Resource): void {
    for (let index = 0; index < this.count; index++) {
      const row = this.row(resource, index);
      if (!brokenKey(store, resource, row)) store.insert(resource.name, row);
    }
  }
}

export function sampleTenants(project: Project, store: Store): string[] {
  return unique(
    storedResources(project).flatMap((resource) => {
      const [row] = store.rows(resource.name);
      const tenant = row?.[tenantColumn(resource) ?? ""];
      return tenant ? toText(tenant) : [];
    }),
  );
}
