import type { Named } from "./symbols";

/** Evidence from the flow of values through Elixir code that falls short of proof. */
const FROM_FLOW = {
  actor: "read from the actor, which may be this resource",
  namedAlike: "read from a value that is named after the resource",
  calledWithIt: "in a function that is given the resource, and may be given something else",
  mixedBranches: "may be of another type as well",
  mapInVariable: "in a map that is later given to the resource",
  readFromInput: "read from a map that is given to the resource",
  relatedInput: "in the input for a related record",
  unknownFormatter: "named by a formatter that only Elixir can run",
};

/** Evidence from the words around a place, the strongest first. */
const FROM_CONTEXT = {
  onlyOne: "a name that nothing else in the project has",
  besideRpc: "in a request or a reply of one of the resource's RPC actions",
  amongFields: "among other names of the resource",
  inOptions: "in the options of a module or an extension",
  atHome: "in code that belongs to the resource",
  nearUses: "near other uses of the resource",
};

/** Why a place may name a function of a code interface, and is not proved to. */
const OF_CALLS = {
  unseenAlias: "called on a module that a macro may have aliased",
  perhapsImported: "called where the function may be imported",
  quotedCall: "in quoted code that the module uses",
  copiedInterface: "called on a module that defines a code interface itself",
  sameFunctionName: "the module has another function of this name",
  besideModule: "an atom that follows the module",
  runtimeModule: "called on a module that is known only at run time",
  functionAtom: "an atom that names nothing else in the project",
  outsideCode: "in documentation, a string, or code that does not parse",
};

export type CallEvidence = keyof typeof OF_CALLS;

export type Evidence = keyof typeof FROM_FLOW | keyof typeof FROM_CONTEXT;

/** Why a place is only probably a use of a symbol. */
export type Doubt =
  | { kind: Evidence | CallEvidence }
  /** The place is a use of another symbol as well. */
  | { kind: "shared"; other: Named }
  /** The script checker supplies the text of its own reasons. */
  | { kind: "script"; reason: string };

export function describeDoubt(doubt: Doubt): string {
  if (doubt.kind === "script") return doubt.reason;
  if (doubt.kind !== "shared") return { ...FROM_FLOW, ...FROM_CONTEXT, ...OF_CALLS }[doubt.kind];
  const { other } = doubt;
  return `shared with the ${other.kind} of that name in ${"resource" in other ? other.resource.name : "another type"}`;
}

const WEAKEST_LAST = [...Object.keys(FROM_CONTEXT), "shared"];

/** A lower rank is likelier. The order is proof, reads of the actor, flow of values, context, shared places. */
export function rankOf(doubt: Doubt | undefined): number {
  if (!doubt) return -3;
  return doubt.kind === "actor" ? -2 : WEAKEST_LAST.indexOf(doubt.kind);
}
