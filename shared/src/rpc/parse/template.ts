import type { Contract } from "../../contract/contract";
import { loadsOf, type Load } from "../../contract/loads";
import { SelectionReader, type Selected, type SelectionProblem } from "../../contract/selection";
import type { Span } from "../../elixir/span";
import { atom, list, pair, string, type Term } from "../../elixir/term";
import { type Endpoint } from "../../introspection/actions";
import { destinationOf } from "../../introspection/fields";
import { LIBRARIES } from "../../sides/index";
import type { Context } from "../context";
import { problem, refuse, refuseAny, required, type Fault } from "../errors";
import {
  dictionary,
  isObject,
  membersOf,
  valueAt,
  type Json,
  type JsonObject,
  type Pointer,
} from "../json";
import { Caster } from "../values/cast";
import type { Fields, Value } from "../values/value";
import { everyAttribute, flatTemplate } from "./flat-template";
import { readNestedQuery, type NestedQuery } from "./query";
import type { Template, TemplateField } from "./template-field";

/** Reads a request's `fields` with the reader that typed queries use, which works on terms. */
class TemplateReader {
  readonly #pointers = new Map<Span, Pointer>();
  readonly problems: Fault[] = [];

  constructor(
    private readonly context: Context,
    private readonly request: JsonObject,
    private readonly endpoint: Endpoint,
  ) {}

  #at(pointer: Pointer): Span {
    const at = { file: "", start: 0, end: 0 };
    this.#pointers.set(at, pointer);
    return at;
  }

  #term(json: Json, pointer: Pointer): Term {
    const at = this.#at(pointer);
    if (typeof json === "string") return string(json, at);
    if (Array.isArray(json))
      return list(
        json.map((item, index) => this.#term(item, [...pointer, index])),
        at,
      );
    if (!isObject(json))
      return json === null ? atom("nil", at) : { kind: "number", value: Number(json), at };
    const items = membersOf(json).map(([key, value]) =>
      pair(this.#term(key, [...pointer, key]), this.#term(value, [...pointer, key])),
    );
    return { kind: "map", struct: undefined, items, at };
  }

  read(fields: Json[]): Template {
    const { resource, action } = this.endpoint;
    const reader = new SelectionReader(this.context.project, this.context.names, true);
    const selected = reader.read(resource, action, this.#term(fields, ["fields"]));
    for (const found of reader.problems) this.problems.push(this.#problem(found));
    return this.#template(selected);
  }

  #problem({ type, message, path, at }: SelectionProblem): Fault {
    const field = path.join(".");
    const details = field ? { fields: [field], path: path.slice(0, -1), vars: { field } } : {};
    return problem(type, message, { ...details, pointer: this.#pointers.get(at) ?? [] });
  }

  #template(selected: Selected[]): Template {
    return selected.map((one) => ({
      ...one,
      args: this.#arguments(one),
      query: this.#query(one),
      nested: one.nested && this.#template(one.nested),
      pointer: this.#pointers.get(one.at) ?? [],
    }));
  }

  #query({ declared, options }: Selected): NestedQuery | undefined {
    const pointer = options && this.#pointers.get(options.at);
    const given = pointer && valueAt(this.request, pointer);
    const to = "relation" in declared && destinationOf(this.context.project, declared);
    if (!to || !pointer || !isObject(given) || this.problems.length > 0) return undefined;
    const subject = { rpc: this.endpoint.rpc, relationship: declared, to };
    return readNestedQuery(this.context, subject, given, pointer);
  }

  #arguments({ declared, args, clientName }: Selected): Fields | undefined {
    const pointer = args && this.#pointers.get(args.at);
    const given = pointer && valueAt(this.request, pointer);
    if (!("arguments" in declared) || !pointer || !isObject(given)) return undefined;
    const { names } = this.context;
    const caster = new Caster(this.context);
    const cast = dictionary<Value | undefined>();
    for (const [key, json] of membersOf(given)) {
      const argument = names.resolveSent(key, declared.arguments, ({ name }) => names.format(name));
      if (argument)
        cast[argument.name] = caster.cast(argument.type, json, {
          trail: [key],
          errorType: "invalid_argument",
        });
      else
        caster.problems.push({
          ...required([key]),
          message: "is not an argument of this calculation",
        });
    }
    for (const { name, allowNil, default: fallback } of declared.arguments)
      if (!allowNil && (cast[name] === null || (!(name in cast) && !fallback)))
        caster.problems.push(required([names.format(name)]));
    for (const found of caster.problems) {
      const message = `The argument \`${found.fields.join()}\` of \`${clientName}\` ${found.message}.`;
      const details = {
        fields: [clientName],
        vars: found.vars,
        pointer: [...pointer, ...found.pointer.slice(1)],
      };
      this.problems.push(problem("invalid_calculation_args", message, details));
    }
    return cast;
  }
}

/** An embedded attribute counts as a load if a calculation inside it is selected. */
function needsLoading({ declared, nested = [] }: TemplateField): boolean {
  return ("kind" in declared && declared.kind !== "attribute") || nested.some(needsLoading);
}

/** The loads in a template that `allowed_loads` or `denied_loads` rules out. */
function restricted(
  template: Template,
  listed: Load[],
  rule: { allowing: boolean; seesPlainValues: boolean },
  path: string[] = [],
): { name: string; pointer: Pointer }[] {
  return template.flatMap((selected) => {
    const { declared, nested, clientName, pointer } = selected;
    const entry = listed.find(({ field }) => field.name === declared.name);
    // Below the top level, a server before 0.18 checks only the fields that have a nested
    // selection.
    const isSeen = rule.seesPlainValues || path.length === 0 || nested !== undefined;
    const isListed = rule.allowing ? !entry : entry !== undefined && !entry.nested;
    const here = [...path, clientName];
    const below = restricted(nested ?? [], entry?.nested ?? [], rule, here);
    return needsLoading(selected) && isSeen && isListed
      ? [{ name: here.join("."), pointer }, ...below]
      : below;
  });
}

function checkLoads(context: Context, { rpc }: Endpoint, template: Template): void {
  const allowing = rpc.allowedLoads !== undefined;
  const refused = restricted(template, loadsOf(rpc.allowedLoads ?? rpc.deniedLoads), {
    allowing,
    seesPlainValues: context.supports("nestedLoadChecks"),
  });
  const fields = refused.map(({ name }) => name);
  if (refused[0])
    refuse(
      allowing ? "load_not_allowed" : "load_denied",
      `This action may not load ${fields.join(", ")}.`,
      { fields, vars: { fields: fields.join(", ") }, pointer: refused[0].pointer },
    );
}

/** `others` collects the faults after the first, which the server does not report but the editor shows. */
export function readTemplate(
  context: Context,
  endpoint: Contract,
  request: JsonObject,
  others: Fault[],
): Template {
  const { action, resource, rpc } = endpoint;
  const fields = request.fields ?? undefined;
  const pointer = ["fields"];
  if (fields !== undefined && !Array.isArray(fields))
    refuse("invalid_fields_type", "`fields` must be a list.", { pointer });

  const isNeeded = endpoint.fields === "required";
  if (LIBRARIES[rpc.side].wire.selectsAllByDefault && !fields?.length)
    return action.type === "action" ? [] : everyAttribute(context, resource);
  if (!context.dialect.selectsNested && fields) return flatTemplate(context, endpoint, fields);
  if (isNeeded && !fields)
    refuse("missing_required_parameter", "This action needs `fields`.", {
      vars: { parameter: "fields" },
    });
  if (isNeeded && fields?.length === 0)
    refuse("empty_fields_array", "`fields` must name at least one field.", { pointer });

  if (
    fields?.length &&
    action.type === "action" &&
    !action.returns &&
    context.supports("noFieldsOfNothing")
  )
    refuse(
      "invalid_field_selection",
      "This action returns nothing, so it has no fields to select.",
      { pointer },
    );

  const reader = new TemplateReader(context, request, endpoint);
  const template = reader.read(fields ?? []);
  for (const other of reader.problems.slice(1)) others.push(other);
  refuseAny(reader.problems.slice(0, 1));
  checkLoads(context, endpoint, template);
  return template;
}
