import type { Contract, Keyed, KeyedInput } from "../contract/contract";
import { SelectionReader, type Level } from "../contract/selection";
import { type Input } from "../introspection/actions";
import { destinationOf, findField, primaryKeyOf } from "../introspection/fields";
import type { Backend } from "./backend";
import { Context } from "./context";
import { formatValue } from "./format";
import { dictionary, type Json, type JsonObject } from "./json";
import { foreignKeys } from "./store/sample-rows";
import type { Store } from "./store/store";
import { tenantColumn } from "./store/uniqueness";
import { ValidSamples } from "./values/valid-samples";
import { toJson, type Fields, type Value } from "./values/value";

const MAX_FIELDS = 4;
const ATTEMPTS = 12;

/** One guess at a request for an action, about one of the stored rows. */
class ExampleBuilder {
  readonly #row: Fields | undefined;
  readonly samples: ValidSamples;

  constructor(
    private readonly context: Context,
    private readonly store: Store,
    private readonly endpoint: Contract,
    private readonly attempt: number,
  ) {
    this.#row = this.#rowOf(endpoint.resource.name, attempt);
    this.samples = new ValidSamples(context, endpoint.resource, endpoint.action, {
      conditional: attempt % 2 === 1,
    });
  }

  #rowOf(table: string, index: number): Fields | undefined {
    const rows = [...this.store.rows(table)];
    return rows[index % rows.length];
  }

  /** Prefers plain fields, since they make the shortest request that shows data. */
  #fields(reader: SelectionReader, level: Level, depth = 0): Json[] {
    const stored = level.members.filter((one) => !("kind" in one) || one.kind === "attribute");
    const plain = stored.filter((one) => typeof reader.innerLevel(one) !== "object");
    if (plain.length > 0 || depth > 3 || !this.context.dialect.selectsNested)
      return plain.slice(0, MAX_FIELDS).map(level.clientName);
    return (stored.length > 0 ? stored : level.members).slice(0, 1).map((member) => {
      const inner = reader.innerLevel(member);
      return typeof inner === "object"
        ? dictionary([[level.clientName(member), this.#fields(reader, inner, depth + 1)]])
        : level.clientName(member);
    });
  }

  /** The key of a stored row, for an input such as `author_id` that refers to a row. */
  #reference({ declared: { name, type } }: Input, position: number): Value | undefined {
    const { project } = this.context;
    const { resource } = this.endpoint;
    const shape = this.context.shapeOf(type);
    if (shape.kind === "resource") return this.#rowOf(shape.resource.name, this.attempt + position);
    const target = foreignKeys(project).get(`${resource.name}.${name}`);
    const stem = name.replace(/_id(s?)$/, "$1");
    const related = target?.resource ?? destinationOf(project, findField(resource, stem));
    const key =
      target?.attribute ?? (related && stem !== name ? primaryKeyOf(related)[0] : undefined);
    // Each input refers to a different row, so that a pair of keys is unlikely to exist already.
    const value = related && key && this.#rowOf(related.name, this.attempt + position)?.[key.name];
    return value !== undefined && name.endsWith("_ids") ? [value] : value;
  }

  #input(input: Input, position: number): Value {
    const { context } = this;
    const { resource, action } = this.endpoint;
    const { name, type } = input.declared;
    const own = action.type === "read" ? this.#row?.[name] : undefined;
    const isSearch = action.type === "read" && /query|search|term/.test(name);
    // Most sample texts contain an "e", so a search for it finds rows.
    const searched = isSearch && context.shapeOf(type).kind === "scalar" ? "e" : undefined;
    const typed = { type, name: name.replace(/_confirmation$/, "") };
    const seed = {
      owner: resource.name,
      index: 100 + this.attempt,
      unique: action.type === "create",
    };
    return (
      own ?? this.#reference(input, position) ?? searched ?? this.samples.value(typed, seed, name)
    );
  }

  #inputs(inputs: KeyedInput[]): JsonObject {
    const values = dictionary(
      inputs.map((input, at) => [input.declared.name, this.#input(input, at)]),
    );
    this.samples.relate(values, this.endpoint.action.type === "create" ? {} : this.#row);
    return dictionary(
      inputs.map(({ key, declared: { name, type } }) => [
        key,
        formatValue(this.context, type, values[name] ?? null),
      ]),
    );
  }

  #keys(keys: Keyed[]): JsonObject {
    return dictionary(keys.map(({ key, declared }) => [key, toJson(this.#row?.[declared.name])]));
  }

  request(inputs: KeyedInput[]): JsonObject {
    const { context, endpoint } = this;
    const { names, project } = context;
    const { rpc, resource, action } = endpoint;
    const reader = new SelectionReader(project, names);
    const level = action.type === "destroy" ? undefined : reader.levelAt(resource, action);
    const [identity] = endpoint.identities;
    const tenant = tenantColumn(resource);
    const parts: Record<string, Json | undefined | false> = {
      action: rpc.name,
      tenant: tenant !== undefined && toJson(this.#row?.[tenant]),
      identity: identity?.bare
        ? toJson(this.#row?.[identity.bare.declared.name])
        : identity && this.#keys(identity.keys),
      get_by: endpoint.getBy.length > 0 && this.#keys(endpoint.getBy),
      input: inputs.length > 0 && this.#inputs(inputs),
      fields: typeof level === "object" && this.#fields(reader, level),
      page: endpoint.pagination !== undefined && dictionary([[names.format("limit"), 3]]),
    };
    return dictionary(
      Object.entries(parts).flatMap(([key, value]) =>
        value === undefined || value === false ? [] : [[names.parameter(key), value] as const],
      ),
    );
  }
}

/** A request that succeeds on the current store. If none is found, the first guess, with `works: false`. */
export async function exampleRequest(
  backend: Backend,
  endpoint: Contract,
): Promise<{ request: JsonObject; works: boolean }> {
  const { action, inputs: all } = endpoint;
  const { side } = endpoint.rpc;
  const context = new Context(backend.project, side, { sends: true });
  const needed = all.filter(
    ({ required, source }) => required && (source === "argument" || action.type === "create"),
  );
  // An update that changes nothing would show nothing.
  const least = needed.length === 0 && action.type === "update" ? all.slice(0, 1) : needed;
  const works = async (request: JsonObject) =>
    (await backend.respond(request, { side, purpose: "run", rehearsal: true })).success;

  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const example = new ExampleBuilder(context, backend.store, endpoint, attempt);
    const { present, absent } = example.samples.presence(all.map(({ declared }) => declared.name));
    const allowed = all.filter(
      (one) => needed.includes(one) || !absent.includes(one.declared.name),
    );
    const demanded = allowed.filter(
      (one) => needed.includes(one) || present.includes(one.declared.name),
    );
    for (const inputs of [demanded.length > needed.length ? demanded : least, needed])
      if (await works(example.request(inputs)))
        return { request: example.request(inputs), works: true };
    if (!(await works(example.request(allowed)))) continue;

    // Some optional input is needed, so each is dropped in turn to find out which.
    let kept = allowed;
    for (const input of allowed.filter((one) => !needed.includes(one))) {
      const fewer = kept.filter((one) => one !== input);
      if (await works(example.request(fewer))) kept = fewer;
    }
    return { request: example.request(kept), works: true };
  }
  const firstGuess = new ExampleBuilder(context, backend.store, endpoint, 0).request(least);
  return { request: firstGuess, works: false };
}
