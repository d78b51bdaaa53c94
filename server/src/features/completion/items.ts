import type { Parameter } from "../../../../shared/src/dsl/meanings/built-ins";
import { optionType } from "../../../../shared/src/dsl/option-types";
import type { Block } from "../../../../shared/src/dsl/schema";
import { atomSource, keySource } from "../../../../shared/src/elixir/quoted-text";
import { typeSource } from "../../../../shared/src/model/type-ref";
import type { Candidate, Site } from "../../../../shared/src/references/sites/site";
import type { Named } from "../../../../shared/src/references/symbols";
import { escapeSnippet, type Completion } from "../requests/completion";
import { plainProse, signatureOf } from "../hover/words";

function summaryOf({ kind, declared }: Named): string {
  if ("relation" in declared) return `${declared.relation} ${declared.destination ?? ""}`;
  if (!("type" in declared)) return kind;
  if (typeof declared.type === "string")
    return `${declared.type} action`.replace("action action", "generic action");
  const what = "kind" in declared ? declared.kind : kind;
  return declared.type.kind === "unknown" ? what : `${what} ${typeSource(declared.type)}`;
}

export function describeCandidate(
  { category, form }: Site,
  { name, symbol, block, option, builtIn, detail }: Candidate,
): Pick<Completion, "kind" | "detail" | "documentation"> {
  if (symbol)
    return { kind: "field", detail: summaryOf(symbol), documentation: symbol.declared.description };
  if (block)
    return {
      kind: "keyword",
      detail: signatureOf(name, block.parameters),
      documentation: plainProse(block.prose),
    };
  if (option)
    return { kind: "option", detail: option.type, documentation: plainProse(option.prose) };
  if (form === "call")
    return {
      kind: "function",
      detail: builtIn ? signatureOf(name, builtIn.parameters, true) : detail,
    };
  return { kind: category === "module" ? "module" : form === "key" ? "option" : "value", detail };
}

function placeholderFor({ name, meaning }: Parameter, stop: number, type: string): string {
  if (meaning?.kind === "filter") return `expr($${stop})`;
  if (type.startsWith("list(") && !type.includes("|")) return `[$${stop}]`;
  if (type === "String.t") return `"\${${stop}:${name}}"`;
  const isAtom = meaning
    ? ["name", "declaration", "type", "path"].includes(meaning.kind)
    : type === "atom";
  return `${isAtom ? ":" : ""}\${${stop}:${name}}`;
}

function blockSnippet({ name, parameters, options, blocks }: Block): string {
  const args = (parameters ?? [])
    .filter(({ name, optional }) => !optional || name === "condition" || name === "calculation")
    .map((parameter, index) =>
      placeholderFor(parameter, index + 1, options.get(parameter.name)?.type ?? ""),
    );
  // A section, a policy or an action is of little use without a `do` block.
  const needsBlock =
    !parameters ||
    ["authorize_if", "policy", "rpc_action", "validate"].some((word) => blocks.has(word));
  const head = args.length > 0 ? `${name} ${args.join(", ")}` : name;
  if (needsBlock) return `${head} do\n\t$0\nend`;
  return args.length > 0 ? head : `${name}($0)`;
}

const LISTS_OF_USE = ["authorizers", "extensions", "fragments", "notifiers", "simple_notifiers"];

/** The snippet for an option's value: a choice of its atoms, or a tab stop with any quotes or brackets. */
function valueSnippet({ name, option }: Candidate): string {
  if (!option && LISTS_OF_USE.includes(name)) return "[$0]";
  const { atoms, takesAnyAtom } = optionType(option?.type ?? "any");
  if (option?.meaning?.kind === "filter") return "expr($0)";
  if (option?.type === "String.t") return '"$0"';
  return atoms.length > 1 && !takesAnyAtom ? `\${1|${atoms.map(atomSource).join(",")}|}` : "$0";
}

/** `rest` is what follows on the line. If the arguments are there already, only the word is inserted. */
export function snippetFor(form: Site["form"], candidate: Candidate, rest: string): string {
  const name = escapeSnippet(candidate.name);
  switch (form) {
    case "atom":
      return escapeSnippet(atomSource(candidate.name));
    case "key":
      return rest.startsWith(":")
        ? name
        : `${escapeSnippet(keySource(candidate.name))} ${valueSnippet(candidate)}`;
    case "call":
      if (rest.startsWith("(")) return name;
      return candidate.builtIn?.parameters.length === 0 ? `${name}()` : `${name}($0)`;
    case "statement":
      if (!/^\s*(#|$)/.test(rest)) return name;
      return candidate.block ? blockSnippet(candidate.block) : `${name} ${valueSnippet(candidate)}`;
    default:
      return name;
  }
}
