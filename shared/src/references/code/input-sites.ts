import { byName, uniqueBy } from "../../collections";
import type { Node } from "../../elixir/syntax";
import { mayDefine } from "../../elixir/expand";
import { isNil, itemsOf, showTerm, textOf } from "../../elixir/term";
import { absenceOf, isComplete } from "../../introspection/completeness";
import { findField, isWrittenAsAttribute } from "../../introspection/fields";
import { refusesLiteral } from "../../introspection/literals";
import { itemShape } from "../../introspection/traversal";
import type { Action, Resource, TypeRef } from "../../model/model";
import { optionOf } from "../../model/options";
import type { Project } from "../../model/project";
import { typeSource } from "../../model/type-ref";
import { inputCandidates, type CodeCandidate } from "../inputs";
import type { Objection } from "../sites/site";
import { formOfKey } from "./name-sites";
import { itemsIn, pairsIn, type CallArgument, type Reader, type Token } from "./reader";
import { itemOf, type Owned } from "./value";

/** The params and options that a call gives to an action. */
export interface GivenInputs {
  params: CallArgument | undefined;
  options: CallArgument | undefined;
  /** The inputs of a code interface, whose `custom_input` and `exclude_inputs` change those of the action. */
  inputs?: CodeCandidate[];
  /** The `default_options` of a code interface may have `skip_unknown_inputs`, so any key may pass. */
  skipsAll?: boolean;
}

/** The written maps or keyword lists of an argument, also where it is a list of maps. */
function literalsIn({ value }: CallArgument) {
  const item = itemOf(value) ?? value;
  return item?.kind === "literal" ? item : undefined;
}

/** The value of an option, also where the options are in a variable. */
export function optionIn(options: CallArgument | undefined, name: string): Node | undefined {
  const nodes = options?.value?.kind === "literal" ? options.value.nodes : [];
  return nodes.flatMap(pairsIn).find(({ key }) => key.name === name)?.value;
}

/** Whether a list or map is written out in place, with nothing but plain keys. */
export function isWrittenOut(node: Node | undefined): boolean {
  return (
    (node?.kind === "list" || (node?.kind === "map" && !node.struct)) &&
    node.items.every((item) => item.kind === "pair" && pairsIn(item).length === 1)
  );
}

/** Whether `skip_unknown_inputs`, in the call or in the action, may let a key pass. */
function isSkipped(key: Token, action: Action, { options, skipsAll }: GivenInputs): boolean {
  if (skipsAll === true || (formOfKey(key) === "bare" && key.name.startsWith("_"))) return true;
  const inCall = optionIn(options, "skip_unknown_inputs");
  const skipped = [
    ...(inCall ? itemsIn(inCall) : []),
    ...itemsOf(optionOf(action, "skip_unknown_inputs")),
  ];
  return skipped.some((one) => {
    const name = one.kind === "atom" ? one.name : one.kind === "string" ? one.value : "*";
    return name === "*" || name === key.name;
  });
}

function objectionToKey(
  project: Project,
  name: string,
  resource: Resource,
  actions: Action[],
): Objection | undefined {
  // An extension that adds an attribute may add it to `accept` too.
  const absence = absenceOf(project, resource, name);
  // A misspelt name in an accept list has its own finding, and may have been meant as this key.
  const isSound = actions.every(({ accept }) => accept.every((one) => findField(resource, one)));
  if (!absence || !isSound || actions.length === 0) return undefined;
  const [only] = actions.length === 1 ? actions : [];
  const action = `${only ? `\`${only.name}\`` : "any action"} of ${resource.name}`;
  const field = findField(resource, name);
  const isExcluded = actions.some((one) => byName(inputCandidates(resource, one), name));
  const accepts = only && only.type !== "read" && only.type !== "action";
  return {
    severity: "warning",
    problem: isExcluded
      ? "is among the `exclude_inputs` of this function"
      : isWrittenAsAttribute(field) && accepts
        ? `is an attribute of ${resource.name} that \`${only.name}\` does not accept`
        : `is not an input of ${action}`,
    needsNearMiss: absence === "unproven",
  };
}

/** The site of a literal that is given for an input, or of each item of a list. */
export function visitValue(reader: Reader, node: Node, type: TypeRef, owned: Owned): void {
  const { project, sites } = reader;
  const { shape, many, item } = itemShape(project, type);
  for (const value of !many ? [node] : node.kind === "list" ? node.items : []) {
    if (value.kind !== "atom" && value.kind !== "string" && value.kind !== "number") continue;
    const name = textOf(value) ?? "";
    const definition = shape.kind === "enum" ? shape.definition : undefined;
    const source = definition && project.signature(definition.name)?.expansion;
    const castsItself =
      shape.wrappers.some(({ ownCast }) => ownCast) ||
      (source && ["match", "cast_input"].some((callback) => mayDefine(source, callback)));
    const values = shape.kind === "enum" ? shape.values : [];
    // An enum module also takes its values in another case.
    const meant = values.find((one) => one.toLowerCase() === name.toLowerCase());
    const isRefused =
      shape.kind === "enum"
        ? meant === undefined && !isNil(value) && name.trim() !== ""
        : shape.kind === "scalar" && refusesLiteral(shape.scalar, value);
    const problem =
      shape.kind === "enum"
        ? `is not one of ${values.map((one) => `\`${one}\``).join(", ")}`
        : `cannot be cast to \`${typeSource(item)}\``;
    const isWord = shape.kind === "enum" && value.kind !== "number";
    const inset = isWord && value.kind === "string" ? 1 : 0;
    sites?.add(
      {
        kind: "value",
        category: "word",
        form: value.kind === "atom" ? "atom" : "bare",
        name: isWord ? name : showTerm(value),
        at: { ...value.at, start: value.at.start + inset, end: value.at.end - inset },
        meant: meant === undefined ? undefined : { name: meant },
        candidates: () => values.map((one) => ({ name: one })),
        objection: isRefused && !castsItself ? { severity: "warning", problem } : undefined,
      },
      owned,
    );
  }
}

/** The sites of the keys and values that a call gives to an action. Returns whether some key is no input. */
export function visitInputs(reader: Reader, owned: Owned | undefined, given: GivenInputs): boolean {
  const { project, sites } = reader;
  const literal = given.params && literalsIn(given.params);
  if (!sites || !literal) return false;
  const pairs = literal.nodes.flatMap(pairsIn);
  let hasStray = false;
  for (const { key, value } of pairs) {
    if (!owned || literal.reshaped === "keys") sites.undecided(key);
    if (!owned || literal.reshaped) sites.undecided(value);
  }
  if (!owned) return false;

  const subject = { ...owned, doubt: owned.doubt ?? literal.doubt };
  for (const { resource, actions = resource.actions } of owned.owners) {
    const inputs = given.inputs ?? actions.flatMap((action) => inputCandidates(resource, action));
    for (const { key, value } of pairs) {
      const { name, at } = key;
      const matches = inputs.filter((input) => input.name === name);
      const isStray = matches.length === 0 && !actions.some((one) => isSkipped(key, one, given));
      hasStray ||= isStray;
      sites.add(
        {
          kind: "input",
          category: "name",
          form: formOfKey(key),
          name,
          at,
          meant: matches[0],
          candidates: () => uniqueBy(inputs, (input) => input.name),
          objection: isStray ? objectionToKey(project, name, resource, actions) : undefined,
        },
        subject,
      );
      // An extension may put an argument of another type in an attribute's place.
      const typed =
        isComplete(project, resource) && !literal.reshaped
          ? subject
          : { ...subject, extraNames: "any" as const };
      for (const { type } of matches) if (type) visitValue(reader, value, type, typed);
    }
  }
  return hasStray;
}
