import { childrenOf, isOperator, type Node } from "../../elixir/syntax";
import { findField } from "../../introspection/fields";
import { isDslModule } from "../interfaces";
import { readKey } from "./fields";
import { moduleAt, pairsIn, type CodeScope, type Reader } from "./reader";
import { doubted, itemOf, listOf, loosened, OTHER_STRUCT, type CodeValue } from "./value";

/** The value that a struct's name proves, as in `%Book{}`. Ash's own structs, such as a changeset, name no resource. */
export function valueOfStruct(
  { project }: Reader,
  struct: Node | undefined,
  scope: CodeScope,
): CodeValue | undefined {
  const name = moduleAt(struct, scope);
  const resource = name && isDslModule(project, name) && project.resource(name);
  if (resource) return { kind: "record", owners: [{ resource }] };
  return name && !name.startsWith("Ash.") ? OTHER_STRUCT : undefined;
}

/** Whether a pattern matches only maps with a key that a record lacks, and so is meant for something else. */
function excludes(pattern: Node, value: CodeValue | undefined): boolean {
  if (isOperator(pattern, "=")) return pattern.operands.some((side) => excludes(side, value));
  if (pattern.kind !== "map" || value?.kind !== "record") return false;
  return pairsIn(pattern).some(({ key }) =>
    value.owners.every(({ resource }) => !findField(resource, key.name)),
  );
}

/** Whether a pattern matches every map of some kind, so that later clauses get only the other kinds. */
export function takesWholeKind(pattern: Node | undefined): boolean {
  if (isOperator(pattern, "=")) return pattern.operands.some(takesWholeKind);
  return (
    pattern?.kind === "map" && pairsIn(pattern).every(({ value }) => value.kind === "variable")
  );
}

/** The value that a pattern proves by itself, as `%Book{} = book` does. */
function provedBy(reader: Reader, pattern: Node, scope: CodeScope): CodeValue | undefined {
  if (pattern.kind === "map") return valueOfStruct(reader, pattern.struct, scope);
  return isOperator(pattern, "=")
    ? pattern.operands.map((side) => provedBy(reader, side, scope)).find((one) => one)
    : undefined;
}

/** Gives the variables of a pattern their values, and notes the names in it. */
export function bindPattern(
  reader: Reader,
  pattern: Node | undefined,
  given: CodeValue | undefined,
  scope: CodeScope,
): void {
  if (!pattern) return;
  const value =
    provedBy(reader, pattern, scope) ?? (excludes(pattern, given) ? loosened(given) : given);
  const bind = (part: Node | undefined, as: CodeValue | undefined) =>
    bindPattern(reader, part, as, scope);
  if (pattern.kind === "variable") scope.variables.set(pattern.name, value);
  else if (isOperator(pattern, "^")) reader.read(pattern.operands[0], scope);
  else if (isOperator(pattern, "=")) for (const side of pattern.operands) bind(side, value);
  else if (isOperator(pattern, "when") || isOperator(pattern, "\\\\")) {
    bind(pattern.operands[0], value);
    reader.read(pattern.operands[1], scope);
  } else if (isOperator(pattern, "|")) {
    bind(pattern.operands[0], value);
    bind(pattern.operands[1], listOf(value));
  } else if (pattern.kind === "list") for (const item of pattern.items) bind(item, itemOf(value));
  else if (pattern.kind === "map") {
    // The variables of `%module{}` and `%{^key => value}` hide earlier ones of their names.
    if (pattern.struct?.kind === "variable") bind(pattern.struct, undefined);
    for (const item of pattern.items) if (pairsIn(item).length === 0) bind(item, undefined);
    for (const { key, value: inner } of pairsIn(pattern)) {
      // A struct has no string keys, so a string key names no field.
      const isString = !("kind" in key);
      bind(inner, isString && value?.kind !== "literal" ? undefined : readKey(reader, value, key));
    }
  } else if (pattern.kind === "tuple") {
    const [first] = pattern.items;
    const fits = value?.kind === "tuple" && (first?.kind !== "atom" || first.name === value.tag);
    // `{_, result}` also matches the error that `either` has left out.
    const isAnyTag = fits && value.tag !== undefined && first?.kind !== "atom";
    pattern.items.forEach((item, index) => {
      const part = fits ? doubted(value.items[index], value.doubt) : undefined;
      bind(item, isAnyTag ? loosened(part) : part);
    });
  } else for (const part of childrenOf(pattern)) bind(part, undefined);
}
