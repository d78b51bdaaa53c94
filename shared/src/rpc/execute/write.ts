import { byName } from "../../collections";
import { atomOf, atomsOf, booleanOf, itemsOf, stringOf, textOf } from "../../elixir/term";
import { findAttribute, isAttribute } from "../../introspection/fields";
import type { Attribute } from "../../model/model";
import { optionOf } from "../../model/options";
import { stepsOf } from "../../model/steps";
import { parseName } from "../../naming/formatters";
import type { ActionTarget } from "../../policies/requirement";
import { problem, refuseAny, required } from "../errors";
import { Compiler } from "../expressions/compile";
import { dictionary, type JsonObject } from "../json";
import { castInput } from "../parse/input";
import { nextNumber } from "../store/numbering";
import { foreignKeys } from "../store/sample-rows";
import { rowsWithSameKey, tenantColumn, uniqueKeysOf, type UniqueKey } from "../store/uniqueness";
import { defaultOf } from "../values/cast";
import { standInValue } from "../values/sample";
import type { Fields, Value } from "../values/value";
import { change } from "./changes";
import { Changeset, type RelatedWrites, type WriteOptions } from "./changeset";
import { noteUnrun } from "./coverage";
import { describeStep } from "./reading";
import type { Records } from "./records";
import { applies, validate } from "./validations";

/** The sections whose options bear on every action of a resource. */
const SHARED_SECTIONS = [
  "resource",
  "multitenancy",
  "changes",
  "preparations",
  "validations",
  "pipelines",
] as const;

/** The extensions that may affect an action in ways that the model does not describe. */
function extensionsAtWork({ resource, action }: ActionTarget): string[] {
  const added = [action, ...action.arguments].map(
    ({ cause }) => cause?.kind === "extension" && cause.module,
  );
  const unfamiliar = resource.gaps.map(({ extension }) => extension);
  return resource.extensions.filter((name) => added.includes(name) || unfamiliar.includes(name));
}

/** Runs create, update and destroy actions. */
export class RecordWriter implements RelatedWrites {
  constructor(private readonly records: Records) {}

  /** Casts the input and runs the changes and validations, without saving anything. */
  prepare(
    target: ActionTarget,
    json: JsonObject,
    { data, preset, lenient }: WriteOptions & { data?: Fields | undefined; preset?: Fields },
  ): Changeset {
    const { context } = this.records;
    const { resource, action } = target;
    const input = castInput(context, target, json, data);
    noteUnrun(context, resource, "actions", action);
    for (const section of SHARED_SECTIONS) noteUnrun(context, resource, section);
    if (action.type === "create") noteUnrun(context, resource, "attributes");
    const passedOver = itemsOf(optionOf(action, "skip_unknown_inputs")).map(textOf);
    const isPassedOver = (key = "") =>
      lenient || ["*", key, parseName(key, "camel_case")].some((name) => passedOver.includes(name));
    input.problems = input.problems.filter(
      ({ type, path, fields }) =>
        type !== "unknown_input" || path.length > 0 || !isPassedOver(fields[0]),
    );
    const subject = new Changeset(this.records, target, input, data);
    Object.assign(subject.changes, preset);
    this.#setDefaults(subject);
    for (const extension of extensionsAtWork(target)) {
      context.skip(`what ${extension} does in \`${action.name}\``);
      subject.skippedChange = true;
    }

    for (const step of stepsOf(resource, action)) {
      if (step.kind !== "change" && step.kind !== "validate") continue;
      const ran = context.attempt(describeStep(step, resource, action), () => {
        if (!applies(subject, step)) return true;
        if (step.kind === "change") change(subject, step.does, this);
        else validate(subject, step);
        return true;
      });
      subject.skippedChange ||= !ran && step.kind === "change";
    }
    // Ash requires an accepted tenant attribute before it fills in the tenant, and an unaccepted
    // one afterwards.
    const tenant =
      action.type === "create" && context.tenant !== null ? tenantColumn(resource) : undefined;
    if (tenant && !action.accept.includes(tenant)) subject.promised.add(tenant);
    if (action.type === "create" || action.type === "update") this.#requireValues(subject);
    if (tenant) subject.changes[tenant] = this.records.tenantOf(resource);
    return subject;
  }

  #setDefaults({ resource, action, changes, defaults }: Changeset): void {
    const { context } = this.records;
    if (action.type === "read" || action.type === "action") return;
    for (const attribute of resource.fields.filter(isAttribute)) {
      const term = action.type === "create" ? attribute.default : attribute.updateDefault;
      if (attribute.name in changes || (!term && action.type !== "create")) continue;
      defaults[attribute.name] = defaultOf(context, attribute, term);
    }
  }

  #requireValues(subject: Changeset): void {
    const { resource, action, row } = subject;
    for (const attribute of resource.fields.filter(isAttribute)) {
      const { name } = attribute;
      const isNeeded =
        (!attribute.allowNil && !attribute.generated) || action.requireAttributes.includes(name);
      const isSet = (row[name] ?? null) !== null || subject.promised.has(name);
      if (!isNeeded || isSet || subject.invalid.has(name)) continue;
      const isClientsJob = action.accept.includes(name) && !action.allowNilInput.includes(name);
      if (isClientsJob || !subject.skippedChange)
        subject.problems.push(required([subject.clientName(name)]));
      else subject.changes[name] = this.#standIn(subject, attribute);
    }
  }

  /** A value for a required attribute that a skipped change, or the database, would have set. */
  #standIn({ resource }: Changeset, attribute: Attribute): Value {
    const { context } = this.records;
    context.skipped.add(
      `\`${attribute.name}\` of ${resource.name} is a sample value, since what sets it was skipped.`,
    );
    const target = foreignKeys(context.project).get(`${resource.name}.${attribute.name}`);
    const related =
      target && this.records.matching(target.resource, [])[0]?.[target.attribute.name];
    return related ?? standInValue(context, attribute, resource.name);
  }

  #clashes(subject: Changeset, key: UniqueKey, row: Fields): Fields[] {
    const { records } = this;
    const where = key.identity && optionOf(key.identity, "where");
    const others = rowsWithSameKey(records.store, subject.resource, key, row).filter(
      (other) => other !== subject.data,
    );
    if (!where || others.length === 0) return others;
    const filter = records.context.attempt(
      `the \`where\` of an identity of ${subject.resource.name}`,
      () => new Compiler(records.context, subject.resource).filter(where),
    );
    const counts = (one: Fields) =>
      filter !== undefined && records.matches(filter, records.scope(one));
    return counts(row) ? others.filter(counts) : [];
  }

  #checkUnique(subject: Changeset, row: Fields): void {
    for (const key of uniqueKeysOf(subject.resource)) {
      if (this.#clashes(subject, key, row).length === 0) continue;
      const option = (name: string) => key.identity && optionOf(key.identity, name);
      const message = stringOf(option("message")) ?? "has already been taken";
      // Ash's eager or pre-check blames all the keys, and a database constraint blames only the
      // first.
      const blamed = option("field_names")
        ? atomsOf(option("field_names")).map(({ name }) => name)
        : key.keys;
      const fields = blamed.map((name) => subject.clientName(name));
      const isCheckedByAsh =
        option("pre_check_with") ??
        option("eager_check_with") ??
        booleanOf(option("pre_check?") ?? option("eager_check?"));
      refuseAny([
        isCheckedByAsh
          ? problem("invalid_changes", message, { fields })
          : subject.fault(blamed[0] ?? "", message),
      ]);
    }
  }

  #finish(subject: Changeset, { through }: WriteOptions, save: (row: Fields) => Fields): Fields {
    refuseAny(subject.problems);
    const guard = through && !through.access ? undefined : this.records.guard;
    const authorize = guard?.write(subject, through);
    if (subject.data) authorize?.(subject.data);
    for (const step of subject.beforeSave) step();
    refuseAny(subject.problems);
    const saved = save(subject.row);
    if (!subject.data) authorize?.(saved);
    for (const step of subject.afterSave) step(saved);
    return saved;
  }

  /** The stored row that an upsert is to update, if there is one. */
  #upsertTarget(subject: Changeset, row: Fields): Fields | undefined {
    if (!booleanOf(optionOf(subject.action, "upsert?"))) return undefined;
    const identity = byName(
      subject.resource.identities,
      atomOf(optionOf(subject.action, "upsert_identity"))?.name,
    );
    const key = uniqueKeysOf(subject.resource).find((one) => one.identity === identity);
    return key && this.#clashes(subject, key, row)[0];
  }

  #upsert({ resource, action, changes }: Changeset, existing: Fields, row: Fields): Fields {
    const { context, store } = this.records;
    const listed = optionOf(action, "upsert_fields");
    if (listed && listed.kind !== "list")
      context.skip(
        `the \`upsert_fields\` of \`${action.name}\``,
        "what was sent replaced what was stored",
      );
    const names =
      listed?.kind === "list" ? atomsOf(listed).map(({ name }) => name) : Object.keys(changes);
    const replaced = names.filter((name) => !findAttribute(resource, name)?.primaryKey);
    store.update(resource.name, existing, dictionary(replaced.map((name) => [name, row[name]])));
    return existing;
  }

  create(
    target: ActionTarget,
    json: JsonObject,
    preset?: Fields,
    options: WriteOptions = {},
  ): Fields {
    const { store } = this.records;
    const { resource } = target;
    const subject = this.prepare(target, json, { ...options, preset });
    return this.#finish(subject, options, (row) => {
      const existing = this.#upsertTarget(subject, row);
      if (existing) return this.#upsert(subject, existing, row);
      for (const attribute of resource.fields.filter(isAttribute))
        if (attribute.generated)
          row[attribute.name] ??=
            nextNumber(store, resource, attribute) ?? this.#standIn(subject, attribute);
      this.#checkUnique(subject, row);
      store.insert(resource.name, row);
      return row;
    });
  }

  /** Runs an update or a destroy. A soft destroy is an update. */
  update(target: ActionTarget, json: JsonObject, data: Fields, options: WriteOptions = {}): Fields {
    const { store } = this.records;
    const { resource, action } = target;
    const subject = this.prepare(target, json, { ...options, data });
    return this.#finish(subject, options, (row) => {
      if (action.type === "destroy" && !action.soft) {
        store.remove(resource.name, data);
      } else {
        this.#checkUnique(subject, row);
        store.update(resource.name, data, row);
      }
      return data;
    });
  }
}
