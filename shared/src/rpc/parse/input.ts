import { keyedInputs, type KeyedInput } from "../../contract/contract";
import type { ActionTarget } from "../../policies/requirement";
import type { Context } from "../context";
import { fieldProblem, required, type Fault } from "../errors";
import { dictionary, membersOf, type JsonObject } from "../json";
import { Caster, defaultOf, NOT_YET_KNOWN } from "../values/cast";
import type { Fields, Value } from "../values/value";

export interface CastInput {
  attributes: Fields;
  args: Fields;
  /** The names of the inputs that failed to cast, so that they are not also reported as missing. */
  invalid: Set<string>;
  problems: Fault[];
}

/** `previous` is the record that an update merges embedded values into. */
export function castInput(
  context: Context,
  { resource, action }: ActionTarget,
  json: JsonObject,
  previous?: Fields | typeof NOT_YET_KNOWN,
): CastInput {
  const caster = new Caster(context, true);
  const { problems } = caster;
  const cast = {
    attributes: dictionary<Value>(),
    args: dictionary<Value>(),
    invalid: new Set<string>(),
    problems,
  };
  const inputs = keyedInputs(context.names, resource, action).map((input) => ({
    ...input,
    name: input.declared.name,
  }));
  const nameOf = ({ key }: KeyedInput) => key;
  for (const [key, sent] of membersOf(json)) {
    const input = context.names.resolve(key, inputs, nameOf);
    if (!input) {
      const message = `is not an input of this action, which takes ${inputs.map(nameOf).join(", ") || "none"}`;
      problems.push(fieldProblem("unknown_input", message, [key]));
      continue;
    }
    const isAttribute = input.source === "attribute";
    const stored = previous === NOT_YET_KNOWN ? previous : previous?.[input.name];
    const value = caster.cast(input.declared.type, sent, {
      trail: [input.key],
      errorType: isAttribute ? "invalid_attribute" : "invalid_argument",
      previous: isAttribute ? stored : undefined,
    });
    if (value === undefined) cast.invalid.add(input.name);
    else (isAttribute ? cast.attributes : cast.args)[input.name] = value;
  }

  for (const argument of action.arguments) {
    const { name } = argument;
    if (cast.invalid.has(name)) continue;
    if (!(name in cast.args) && argument.default) cast.args[name] = defaultOf(context, argument);
    if (argument.public && !argument.allowNil && (cast.args[name] ?? null) === null) {
      problems.push(required([context.names.argument(resource, action, name)]));
      cast.invalid.add(name);
    }
  }
  return cast;
}
