import { byName } from "../../collections";
import { atomOf, atomsOf, booleanOf, keyword, type Symbolic } from "../../elixir/term";
import { findField, primaryKeyOf } from "../../introspection/fields";
import type { Action, Resource } from "../../model/model";
import { primaryAction } from "../../model/primary-action";
import { NeedsElixir, Refusal, refuse } from "../errors";
import { cannotRun } from "../expressions/compile";
import { hopAlong, type Hop } from "../expressions/expression";
import { dictionary, isObject, type Json, type JsonObject } from "../json";
import { equal, toJson, type Fields, type Value } from "../values/value";
import type { Changeset, RelatedWrites } from "./changeset";
import { joinHop } from "./relationships";

/** The value of each `on_…` option, such as `"create"` for `on_no_match`. */
type ManageRules = Record<"lookup" | "no_match" | "match" | "missing", string>;

const TYPES = new Map<string, Partial<ManageRules>>([
  ["append_and_remove", { lookup: "relate", no_match: "error", missing: "unrelate" }],
  ["append", { lookup: "relate", no_match: "error" }],
  ["remove", { no_match: "error", match: "unrelate" }],
  ["create", { no_match: "create" }],
  ["direct_control", { no_match: "create", match: "update", missing: "destroy" }],
]);

const UNDERSTOOD = ["ignore", "error", "relate", "unrelate", "create", "update", "destroy"];

function hopOf({ resource, records }: Changeset, name: string, written: Symbolic): Hop {
  const hop =
    hopAlong(records.context.project, resource, findField(resource, name)) ?? cannotRun(written);
  const skipsPolicies = booleanOf(keyword(written.args.at(-1), "authorize?")) === false;
  return skipsPolicies ? hop : { ...hop, access: "load" };
}

function actionOf(resource: Resource, type: Action["type"], name?: string) {
  const action = primaryAction(resource, type, name);
  return action
    ? { resource, action }
    : refuse("invalid_changes", `${resource.name} has no primary ${type} action.`);
}

/** Brings one relationship of one record in line with a list of inputs. */
class Manager {
  constructor(
    private readonly subject: Changeset,
    private readonly writer: RelatedWrites,
    private readonly hop: Hop,
    private readonly rules: ManageRules,
    private readonly keys: string[],
    /** The saved record. For a `belongs_to`, which is managed first, the record that is about to be saved. */
    private readonly row: Fields,
  ) {}

  get #ownKey(): Value {
    return this.row[this.hop.relationship.sourceAttribute] ?? null;
  }

  #setRelated(other: Fields, related: boolean): void {
    const { relationship, to } = this.hop;
    const { records } = this.subject;
    const otherKey = other[relationship.destinationAttribute] ?? null;
    const { join } = records.link(this.hop);
    if (relationship.relation === "belongs_to") {
      if (related || equal(this.subject.attribute(relationship.sourceAttribute), otherKey))
        this.subject.set(relationship.sourceAttribute, related ? otherKey : null);
    } else if (!join) {
      const key = related ? this.#ownKey : null;
      records.store.update(to.name, other, dictionary([[relationship.destinationAttribute, key]]));
    } else if (related) {
      const keys = dictionary([
        [join.near, this.#ownKey],
        [join.far, otherKey],
      ]);
      const through = joinHop(this.hop, join);
      this.writer.create(actionOf(join.resource, "create"), dictionary(), keys, { through });
    } else {
      for (const link of [...records.store.rowsWith(join.resource.name, join.near, this.#ownKey)])
        if (equal(link[join.far] ?? null, otherKey)) records.store.remove(join.resource.name, link);
    }
  }

  #do(what: string, other: Fields | undefined, input: JsonObject): void {
    const { relationship, to } = this.hop;
    const options = { lenient: true, through: this.hop };
    if (what === "error")
      refuse(
        "not_found",
        `There is no such record for \`${this.subject.clientName(relationship.name)}\`.`,
      );
    if (what === "create") {
      const ownsKey = relationship.relation === "has_many" || relationship.relation === "has_one";
      const preset = dictionary(ownsKey ? [[relationship.destinationAttribute, this.#ownKey]] : []);
      const created = this.writer.create(actionOf(to, "create"), input, preset, options);
      if (!ownsKey) this.#setRelated(created, true);
    }
    if (!other) return;
    if (what === "update") this.writer.update(actionOf(to, "update"), input, other, options);
    if (what === "relate" || what === "unrelate" || what === "destroy")
      this.#setRelated(other, what === "relate");
    if (what === "destroy")
      this.writer.update(actionOf(to, "destroy"), dictionary(), other, options);
  }

  /** The input's values for the lookup keys, or `undefined` if it lacks a key. */
  #keyValues(input: JsonObject): Json[] | undefined {
    const { names } = this.subject.records.context;
    const values = this.keys.map(
      (key) => input[names.field(this.hop.to, key)] ?? input[key] ?? null,
    );
    return values.length > 0 && !values.includes(null) ? values : undefined;
  }

  run(inputs: Json[], argument: string): void {
    const { hop, rules, keys } = this;
    const { records } = this.subject;
    // A record that is being created has no related records to read.
    const current = records.related(
      this.subject.data ? hop : { ...hop, access: undefined },
      this.row,
    );
    const missing = new Set(current);
    const isReadable = (row: Fields) => !hop.access || (records.guard?.related(hop)(row) ?? true);
    inputs.forEach((given, index) => {
      const input = isObject(given) ? given : dictionary([[keys[0] ?? "", given]]);
      const values = this.#keyValues(input);
      const isMeant = (row: Fields) =>
        values?.every((value, at) => equal(row[keys[at] ?? ""] ?? null, value));
      const match = current.find(isMeant);
      const found =
        !match && rules.lookup === "relate"
          ? records.matching(hop.to, []).find((row) => isMeant(row) && isReadable(row))
          : undefined;
      if (match) missing.delete(match);
      try {
        this.#do(match ? rules.match : found ? "relate" : rules.no_match, match ?? found, input);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const place = hop.relationship.many ? [argument, index] : [argument];
        throw new Refusal(error.problems.map((one) => ({ ...one, path: [...place, ...one.path] })));
      }
    });
    for (const row of missing) this.#do(rules.missing, row, dictionary());
  }
}

export function manageRelationship(
  subject: Changeset,
  argument: string,
  written: Symbolic,
  writer: RelatedWrites,
): void {
  const [, second] = written.args;
  const options = written.args.at(-1);
  const hop = hopOf(subject, atomOf(second)?.name ?? argument, written);
  const preset = TYPES.get(atomOf(keyword(options, "type"))?.name ?? "");
  const on = (event: keyof ManageRules) => {
    const given = keyword(options, `on_${event}`);
    const what = given ? (atomOf(given)?.name ?? "") : (preset?.[event] ?? "ignore");
    if (!UNDERSTOOD.includes(what)) throw new NeedsElixir(`this \`on_${event}\` needs Elixir`);
    return what;
  };
  const rules = {
    lookup: on("lookup"),
    no_match: on("no_match"),
    match: on("match"),
    missing: on("missing"),
  };
  if (!(argument in subject.args)) return;

  const identity = byName(hop.to.identities, atomsOf(keyword(options, "use_identities"))[0]?.name);
  const valueKey = atomOf(keyword(options, "value_is_key"))?.name;
  const keys = valueKey
    ? [valueKey]
    : (identity?.keys ?? primaryKeyOf(hop.to).map(({ name }) => name));
  const inputs = [toJson(subject.args[argument])].flat().filter((one) => one !== null);
  subject.managed.set(hop.relationship.name, { inputs, relates: rules.lookup === "relate" });
  const run = (row: Fields) =>
    new Manager(subject, writer, hop, rules, keys, row).run(inputs, subject.clientName(argument));
  if (hop.relationship.relation !== "belongs_to") return void subject.afterSave.push(run);
  if (inputs.length > 0) subject.promised.add(hop.relationship.sourceAttribute);
  subject.beforeSave.push(() => run(subject.row));
}

export function cascadeDestroy(
  subject: Changeset,
  name: string,
  written: Symbolic,
  writer: RelatedWrites,
): void {
  const hop = hopOf(subject, name, written);
  const action = atomOf(keyword(written.args[1], "action"))?.name;
  subject.afterSave.push((row) => {
    for (const other of subject.records.related(hop, row))
      writer.update(actionOf(hop.to, "destroy", action), dictionary(), other, { through: hop });
  });
}
