import type { ActionType } from "../../model/model";
import { OPTION_SETS } from "../ash-options";
import { inputCandidates } from "../inputs";
import { noteArgument, noteSubject, withAction, type AshCall } from "./ash-arguments";
import { ashFunction, type AshFunction, type AshParameter } from "./ash-functions";
import { isWrittenOut, optionIn, visitInputs, type GivenInputs } from "./input-sites";
import { visitMissingInputs } from "./missing-inputs";
import { visitOptions } from "./name-sites";
import {
  isKeywords,
  moduleAt,
  pairsIn,
  tokenOf,
  type CallArgument,
  type CodeScope,
  type Reader,
  type Token,
} from "./reader";
import { asKind, listOf, ok, OTHER, withExtraNames, type Owned, type CodeValue } from "./value";

type BoundArgument = AshParameter & { argument: CallArgument };

function resultOf(
  kind: string,
  subject: CodeValue | undefined,
  held?: CodeValue,
): CodeValue | undefined {
  if (kind.endsWith("!")) return ok(resultOf(kind.slice(0, -1), subject));
  if (kind === "record" || kind === "query" || kind === "changeset") return asKind(subject, kind);
  if (kind === "records") return listOf(asKind(subject, "record"));
  return { same: subject, held, other: OTHER }[kind];
}

/** Whether a function's arguments are an expression, in which bare words are fields. */
export function takesExpression(module: string, name: string): boolean {
  return ashFunction(module, name)?.parameters[1]?.kind === "expression";
}

/** Pairs each argument with its parameter. Some functions take their options in place of their params. */
function bindArguments({ parameters }: AshFunction, args: CallArgument[]): BoundArgument[] {
  return parameters.flatMap((parameter, index) => {
    const argument = args[index];
    const isOptions =
      parameter.detail === "or_options" && index === args.length - 1 && isKeywords(argument);
    return argument ? [{ ...((isOptions && parameters[index + 1]) || parameter), argument }] : [];
  });
}

/** The type of the action that a function runs, by its set of options. */
const RUNS: Partial<Record<string, ActionType>> = {
  read: "read",
  read_one: "read",
  stream: "read",
  get: "read",
  load: "read",
  aggregate: "read",
  create: "create",
  update: "update",
  destroy: "destroy",
  run: "action",
};

/** Narrows the subject of a call that names no action to the primary action, unless the options may name another. */
function withDefaultAction(subject: Owned, type: ActionType, areOptionsWhole: boolean): Owned {
  const owners = subject.owners.map(({ resource }) => {
    const ofType = resource.actions.filter((action) => action.type === type);
    const primary = ofType.filter((action) => action.primary && areOptionsWhole);
    return { resource, actions: primary.length > 0 ? primary : ofType };
  });
  return { ...subject, owners };
}

/** The names that a query gets beside its resource's fields. */
function addedNames(name: string, args: CallArgument[]): Owned["extraNames"] {
  const [, second, third] = args.map(({ node }) => node);
  const adds =
    name === "build" && pairsIn(second).some(({ key }) => /^(calcul|aggreg)ate$/.test(key.name));
  if (adds || name === "combination_of" || (name === "build" && !isWrittenOut(second)))
    return "any";
  if (!/^(calculate|aggregate|load_calculation_as)$/.test(name)) return undefined;
  const added = tokenOf(name === "load_calculation_as" ? third : second);
  return added ? [added.name] : "any";
}

const optionSetOf = ({ parameters }: AshFunction) =>
  parameters.find(({ kind }) => kind === "options")?.detail ?? "";

/** Visits a call's params and options. Returns the check for missing inputs, which applies once the action runs. */
function visitTail(
  reader: Reader,
  signature: AshFunction,
  subject: Owned | undefined,
  given: GivenInputs,
): (blamed: Token) => void {
  const hasStray = visitInputs(reader, subject, given);
  const lacksParams = !given.params && signature.parameters.some(({ kind }) => kind === "params");
  const inputs = (lacksParams ? (subject?.owners ?? []) : []).flatMap(
    ({ resource, actions = [] }) => actions.flatMap((action) => inputCandidates(resource, action)),
  );
  const known = OPTION_SETS[optionSetOf(signature)];
  // Given a resource or a record and no changeset, `Ash.create` and `Ash.update` ignore unknown options.
  const drops = /^(create|update)$/.test(optionSetOf(signature)) && subject?.kind !== "changeset";
  if (known)
    visitOptions(reader, given.options, drops ? { ...known, isStrict: false } : known, inputs);
  // An input that is misspelt or among the options has its own finding, and is likely the missing one.
  const isExplained = hasStray || inputs.some(({ name }) => optionIn(given.options, name));
  return (blamed) => {
    if (!isExplained) visitMissingInputs(reader, blamed, subject, given);
  };
}

/** Reads a call to one of Ash's functions. Returns nothing for a function that is not listed. */
export function readAshCall(
  reader: Reader,
  module: string,
  name: string,
  token: Token | undefined,
  args: CallArgument[],
  scope: CodeScope,
): { value: CodeValue | undefined } | undefined {
  const signature = ashFunction(module, name);
  if (!signature) return undefined;
  const given = bindArguments(signature, args);
  const ofKind = (wanted: string) => given.find(({ kind }) => kind === wanted);
  const [first, params, options] = ["subject", "params", "options"].map(
    (kind) => ofKind(kind)?.argument,
  );
  const optionSet = optionSetOf(signature);
  const runs = RUNS[optionSet];

  // A helper of a change module is given the same changeset as its callback.
  const home =
    !first?.value && scope.home && module !== "Ash"
      ? { ...scope.home, doubt: "atHome" as const }
      : undefined;
  const call: AshCall = { reader, scope, subject: undefined };
  const written = (first && noteSubject(call, first)) ?? home;
  const isLookup = module === "Ash.Resource.Info";
  const start = written && isLookup ? withExtraNames(written, "any") : written;
  // The action is read first: it decides which params are valid, and `bulk_create` takes the params before it.
  const action = ofKind("action");
  const actionNode = action ? action.argument.node : optionIn(options, "action");
  const areOptionsWhole = !options || isWrittenOut(options.node);
  const actionType = (action?.detail as ActionType | undefined) ?? runs;
  let subject = start;
  if (action ?? actionNode) subject = withAction(reader, start, actionNode, actionType);
  else if (start && start.kind !== "changeset" && (runs === "create" || runs === "update"))
    subject = withDefaultAction(start, runs, areOptionsWhole);

  const added = module === "Ash.Query" ? addedNames(name, args) : undefined;
  const isLenient = signature.isLenient || (added === "any" && name === "build");
  call.subject = subject && isLenient ? withExtraNames(subject, "any") : subject;
  const judged = call.subject;
  let held: CodeValue | undefined;
  for (const { kind, detail = "unknown", argument } of given) {
    const result = module === "Ash.ActionInput" ? undefined : resultOf(detail, subject);
    if (kind === "hook") reader.apply(argument.node, [subject, result], scope);
    else if (kind !== "action") held = noteArgument(call, kind, argument, detail) ?? held;
  }

  const result = name.endsWith("!") ? signature.result.replace("!", "") : signature.result;
  // The result of a form or a generator depends on code that is not in sight.
  const extra = signature.isLenient ? "any" : added;
  const source = subject && extra ? withExtraNames(subject, extra) : subject;
  const value =
    result === "related"
      ? call.subject
      : resultOf(result, result.startsWith("same") ? first?.value : source, held);

  if (reader.sites) {
    // A query or changeset that other steps have built may have inputs already.
    const isFresh = start?.kind === "record" || moduleAt(first?.node, scope) !== undefined;
    const demand = visitTail(reader, signature, judged, { params, options });
    const blamed = isFresh ? (tokenOf(actionNode) ?? token) : undefined;
    if (blamed && optionSet === "build" && value) reader.sites.whenRun(value, () => demand(blamed));
    if (blamed && (runs === "create" || runs === "update")) demand(blamed);
    if (runs && !params && areOptionsWhole) reader.sites.run(first?.value);
    if (isLookup) for (const { node } of args) reader.sites.probed(tokenOf(node)?.name ?? "");
  }
  return { value: name.startsWith("fetch_") ? ok(value) : value };
}
