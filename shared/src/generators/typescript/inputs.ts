import { schemaName, type Contract, type KeyedInput, type Validator } from "../../api/index";
import { objectType, orNull, type Property } from "./syntax";
import { inputType } from "./types";
import { Writer } from "./writer";
import { SchemaWriter } from "./validators/index";

/** Before 0.17.2, only an attribute may be null, and an argument may not. */
function takesNull(w: Writer, { source, declared, nullable }: KeyedInput): boolean {
  if (w.project.supports("nullableArguments")) return nullable;
  return source === "attribute" && declared.allowNil;
}

export function inputProperty(w: Writer, input: KeyedInput): Property {
  const type = orNull(inputType(w, input.declared.type), takesNull(w, input));
  return w.documented(input.declared, input.key, type, input.optional);
}

export function inputProperties(w: Writer, { inputs }: Contract): Property[] {
  return w.ordered(inputs, ({ declared }) => declared.name).map((one) => inputProperty(w, one));
}

export function writeInput(w: Writer, contract: Contract): void {
  const { rpc, inputs } = contract;
  if (inputs.length === 0) return;
  w.declareType(w.nameOfRpc(rpc, "Input"), objectType(inputProperties(w, contract), true), rpc);
}

export function writeInputValidator(
  w: Writer,
  { rpc, inputs }: Contract,
  validator: Validator,
): void {
  if (inputs.length === 0) return;
  new SchemaWriter(w, validator).writeInputs(
    schemaName(w.project, validator, rpc.name),
    rpc,
    inputs.map((input) => ({ ...input, nullable: takesNull(w, input) })),
  );
}
