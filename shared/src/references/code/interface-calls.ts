import { byName } from "../../collections";
import { isKnown, keyword } from "../../elixir/term";
import { itemShape } from "../../introspection/traversal";
import type { Action } from "../../model/model";
import { interfaceSignature, type InterfaceSignature } from "../interface-signature";
import type { InterfaceFunction } from "../interfaces";
import { noteArgument } from "./ash-arguments";
import { optionIn, visitInputs, visitValue, type GivenInputs } from "./input-sites";
import { visitMissingInputs } from "./missing-inputs";
import { visitOptions } from "./name-sites";
import { isKeywords, type CallArgument, type CodeScope, type Reader, type Token } from "./reader";
import { listOf, ok, withExtraNames, type Owned, type CodeValue } from "./value";

/** Given a list or a query, the function of a create, update or destroy gives an `Ash.BulkResult`. */
const BULK_RESULT = ["status", "records", "errors", "error_count", "notifications"];

function resultOf(
  { project }: Reader,
  action: Action,
  record: Owned,
  getsOne: boolean,
): CodeValue | undefined {
  if (action.type === "read") return getsOne || action.get ? record : listOf(record);
  if (action.type !== "action") return record;
  const shape = action.returns && itemShape(project, action.returns).shape;
  if (shape?.kind !== "resource") return undefined;
  const returned: CodeValue = { kind: "record", owners: [{ resource: shape.resource }] };
  return action.returns?.kind === "array" ? listOf(returned) : returned;
}

/** The params and the options, which follow the positional arguments. A keyword list alone is options. */
function tailOf({ parameters, takesParams }: InterfaceSignature, args: CallArgument[]) {
  const [first, second] = args.slice(parameters.length);
  return !second && (!takesParams || isKeywords(first))
    ? { params: undefined, options: first }
    : { params: first, options: second };
}

function visitArguments(
  reader: Reader,
  { define, form }: InterfaceFunction,
  signature: InterfaceSignature,
  token: Token | undefined,
  args: CallArgument[],
  record: Owned,
): void {
  const { parameters, inputs, options, isExact } = signature;
  if (!isExact) return;
  const defaults = define.term("default_options");
  const given: GivenInputs = {
    ...tailOf(signature, args),
    inputs,
    skipsAll: defaults && (!isKnown(defaults) || !!keyword(defaults, "skip_unknown_inputs")),
  };
  // To ask whether an action may run, its inputs need not be valid.
  const subject = form === "can" ? withExtraNames(record, "any") : record;
  const hasStray = visitInputs(reader, subject, given);
  // A keyword list alone is taken for options, but the caller may have meant its keys as inputs.
  const misplaced = !given.params && signature.takesParams ? inputs : [];
  visitOptions(reader, given.options, { names: options, isStrict: true }, misplaced);
  parameters.forEach(({ name, role }, index) => {
    const [node, type] = [args[index]?.node, byName(inputs, name)?.type];
    if (node && type && role === "input") visitValue(reader, node, type, subject);
  });

  const takesPrepared = parameters[0]?.role === "record" && args[0]?.value?.kind !== "record";
  const inputsAsOptions = misplaced.some(({ name }) => optionIn(given.options, name));
  const isWhole =
    !form && !defaults && !takesPrepared && define.nested("custom_input").length === 0;
  const positional = parameters.map(({ name }) => name);
  if (token && isWhole && !hasStray && !inputsAsOptions && args.length >= parameters.length)
    visitMissingInputs(reader, token, record, given, positional);
}

/**
 * Reads a call such as `Catalog.search_books!("dune", %{format: :paper}, load: [:loans])`.
 * `token` is the function's name, if the call is to be judged.
 */
export function readInterfaceCall(
  reader: Reader,
  called: InterfaceFunction,
  token: Token | undefined,
  args: CallArgument[],
  scope: CodeScope,
): CodeValue | undefined {
  const { name, symbol, define, form } = called;
  if (symbol.kind !== "action") return undefined;
  const { resource, declared: action } = symbol;
  const record: Owned = { kind: "record", owners: [{ resource, actions: [action] }] };
  const signature = interfaceSignature(called);
  const { parameters } = signature;
  const { params, options } = tailOf(signature, args);
  // Keywords in the place of an optional argument are, as a rule, meant as options.
  const early = args.length <= parameters.length && isKeywords(args.at(-1));
  const call = { reader, scope, subject: early ? withExtraNames(record, "any") : record };
  if (params) noteArgument(call, "params", params);
  const lastOptions = early ? args.at(-1) : options;
  if (lastOptions) noteArgument(call, "options", lastOptions);
  if (reader.sites) visitArguments(reader, called, signature, token, args, record);

  if (form === "can") return undefined;
  if (form) return { ...record, kind: form === "query_to" ? "query" : "changeset" };
  const getsOne = parameters.some(({ role }) => role === "lookup") || define.flag("get?", false);
  const isOne =
    action.type === "create"
      ? !params || params.node?.kind === "map"
      : action.type === "read" || getsOne || args[0]?.value?.kind === "record";
  const returned = isOne ? record : withExtraNames(record, BULK_RESULT);
  const result = resultOf(reader, action, returned, getsOne);
  return name.endsWith("!") ? result : ok(result);
}
