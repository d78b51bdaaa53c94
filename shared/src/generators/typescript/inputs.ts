import { zodSchemaName } from "../../contract/typescript/exports";
import { inputForm, inputsOf, type Endpoint } from "../../introspection/actions";
import type { Typed } from "../../model/model";
import { identifier, objectType, orNull, type Property } from "./syntax";
import { inputType } from "./types";
import { Writer } from "./writer";
import { ZodWriter } from "./zod";

/** An argument or accepted attribute, as the client of one action has it. */
interface ClientInput extends Typed {
  key: string;
  optional: boolean;
  nullable: boolean;
}

export function clientInputs(w: Writer, { resource, action }: Endpoint): ClientInput[] {
  const argumentsTakeNull = w.project.supports("nullableArguments");
  return inputsOf(resource, action).map((input) => {
    const { optional, nullable } = inputForm(action, input);
    return {
      ...input.declared,
      key: w.names.input(resource, action, input),
      optional,
      nullable: argumentsTakeNull
        ? nullable
        : input.source === "attribute" && input.declared.allowNil,
    };
  });
}

export function inputProperty(w: Writer, input: ClientInput): Property {
  const type = orNull(inputType(w, input.type), input.nullable);
  return w.documented(input, input.key, type, input.optional);
}

export function writeInput(w: Writer, endpoint: Endpoint): void {
  const { rpc } = endpoint;
  const inputs = w.ordered(clientInputs(w, endpoint), ({ name }) => name);
  if (inputs.length === 0) return;
  const properties = inputs.map((input) => inputProperty(w, input));
  w.declareType(w.nameOfRpc(rpc, "Input"), [], objectType(properties, true), rpc);
}

export function writeInputZod(w: Writer, endpoint: Endpoint): void {
  const name = zodSchemaName(w.project, endpoint.rpc.name);
  if (!name || !w.settings.zod) return;
  const zod = new ZodWriter(w, w.settings.zod.suffix);
  const properties = clientInputs(w, endpoint).map((input) => zod.field(input, input.key, input));
  if (properties.length > 0) zod.writeObject(identifier(name), endpoint.rpc, properties);
}
