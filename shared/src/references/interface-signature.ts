import { byName } from "../collections";
import { requiredAmong } from "../dsl/binding";
import { atomOf, itemsOf, type Term } from "../elixir/term";
import { INTERFACE_OPTIONS } from "./ash-options";
import { inputCandidates, type CodeCandidate } from "./inputs";
import type { InterfaceFunction } from "./interfaces";
import { fieldSymbol, type Named } from "./symbols";

export interface InterfaceParameter {
  name: string;
  /** `lookup` is a key of `get_by`, and `input` an item of `args`. */
  role: "actor" | "record" | "lookup" | "input";
  optional: boolean;
  symbol?: Named | undefined;
}

export interface InterfaceSignature {
  /** The positional parameters, which come before the params and the options. */
  parameters: InterfaceParameter[];
  takesParams: boolean;
  /** The inputs that the params map may hold, the positional inputs included. */
  inputs: CodeCandidate[];
  options: string[];
  /** All of the `define` could be read, so that the number of parameters is certain. */
  isExact: boolean;
}

/** `:title`, `{:optional, :title}`, or for a calculation `{:arg, :rate}` and `{:optional, {:ref, :id}, 1}`. */
function argumentOf(term: Term): { name: string | undefined; optional: boolean } {
  if (term.kind !== "tuple") return { name: atomOf(term)?.name, optional: false };
  const [tag, inner] = term.items;
  return { name: inner && argumentOf(inner).name, optional: atomOf(tag)?.name === "optional" };
}

const calculationArguments = (symbol: Named) =>
  symbol.kind === "field" && symbol.declared.kind === "calculation"
    ? symbol.declared.arguments
    : [];

function inputsOf({ symbol, define }: InterfaceFunction): CodeCandidate[] {
  const { resource } = symbol;
  const custom = define.nested("custom_input").flatMap((input): CodeCandidate[] => {
    const name = input.atom("name");
    return name ? [{ name: name.name, declaredAt: name.at, detail: "custom input" }] : [];
  });
  const own =
    symbol.kind === "action"
      ? inputCandidates(resource, symbol.declared)
      : calculationArguments(symbol).map((argument): CodeCandidate => ({
          name: argument.name,
          type: argument.type,
          symbol: { kind: "calculation argument", declared: argument, resource },
        }));
  const excluded = define.names("exclude_inputs");
  return [
    ...custom,
    ...own.filter(({ name }) => !byName(custom, name) && !excluded.includes(name)),
  ];
}

/** The fewest and the most arguments of a call. The params and the options are optional. */
export function arityRange({ parameters, takesParams, isExact }: InterfaceSignature) {
  if (!isExact) return { least: 0, most: Infinity };
  const least = requiredAmong(parameters);
  return { least, most: parameters.length + (takesParams ? 2 : 1) };
}

/** The parameters and options of a code interface function, as `Ash.CodeInterface` defines them. */
export function interfaceSignature(called: InterfaceFunction): InterfaceSignature {
  const { symbol, define, form } = called;
  const { resource } = symbol;
  const type = symbol.kind === "action" ? symbol.declared.type : "calculation";
  const isChange = type === "update" || type === "destroy";
  const inputs = inputsOf(called);

  const byIdentity = define.term("get_by_identity");
  const keys = byIdentity
    ? (byName(resource.identities, atomOf(byIdentity)?.name)?.keys ?? [undefined])
    : itemsOf(define.term("get_by")).map((key) => atomOf(key)?.name);
  const lookups = isChange || type === "read" ? keys : [];
  const args = itemsOf(define.term("args")).map(argumentOf);
  const takesRecord =
    isChange &&
    keys.length === 0 &&
    !define.flag("get?", false) &&
    define.flag("require_reference?", true);

  const parameters: InterfaceParameter[] = [];
  if (form === "can") parameters.push({ name: "actor", role: "actor", optional: false });
  if (takesRecord) parameters.push({ name: "record", role: "record", optional: false });
  for (const name of lookups.map((key) => key ?? "key"))
    parameters.push({ name, role: "lookup", optional: false, symbol: fieldSymbol(resource, name) });
  for (const { name = "input", optional } of args) {
    const meant = byName(inputs, name)?.symbol ?? fieldSymbol(resource, name);
    parameters.push({ name, role: "input", optional, symbol: meant });
  }
  return {
    parameters,
    takesParams: type !== "calculation" && form !== "form_to",
    inputs,
    options: form === "form_to" ? [] : INTERFACE_OPTIONS[form === "can" ? form : type].names,
    // AshPhoenix has a section of its own for the arguments of a form.
    isExact:
      form !== "form_to" &&
      define.statement.gaps.length === 0 &&
      [...keys, ...args.map(({ name }) => name)].every((name) => name !== undefined),
  };
}
