import { groupBy } from "../collections";
import type { Parse } from "../elixir/parser";
import { spanKey, type Span } from "../elixir/span";
import { extentOf, type Call, type List, type Node } from "../elixir/syntax";
import {
  addFunction,
  addOption,
  addSection,
  addStatement,
  functionSource,
  hasOpenBlock,
  startWithComments,
} from "./blocks";
import type { Change } from "./change";
import { appendItems, entrySource, writeAt, removeAt } from "./lists";
import { reflow } from "./reflow";
import { SourceText } from "./source-text";
import { INDENT, statementSource } from "./write";

interface EditingContext {
  parse: Parse;
  textOf(file: string): string;
  /** The formatter's `line_length`. */
  lineLength: number;
}

/** Carries out changes, and returns the new text of each file that they touch. */
export function applyChanges(changes: Change[], context: EditingContext): Map<string, string> {
  const results = new Map<string, string>();
  for (const [file, ofFile] of groupBy(changes, ({ at }) => at.file)) {
    const source = new SourceText(file, context.textOf(file), context.parse, context.lineLength);
    applyToFile(source, ofFile);
    results.set(file, source.text);
  }
  return results;
}

type ListAddition = Change & { kind: "add-entry" | "add-item" };

const addsToList = (change: Change): change is ListAddition =>
  change.kind === "add-entry" || change.kind === "add-item";

function nodeAt(source: SourceText, { start, end }: Span): Node | undefined {
  return source.pathTo(start).find(({ at }) => at.start === start && at.end === end);
}

/** Whether a change is one insertion that can be worked out on the untouched text. */
function isPlainAddition(source: SourceText, change: Change): boolean {
  if (change.kind !== "add-option" && change.kind !== "add-statement") return addsToList(change);
  const call = nodeAt(source, change.at);
  if (call?.kind !== "call") return false;
  return call.blocks
    ? hasOpenBlock(source, call)
    : change.kind === "add-option" && call.args.length > 0;
}

/** Parsing is the cost of an edit, so the changes that do not depend on each other share one parse. */
function applyToFile(source: SourceText, changes: Change[]): void {
  const byList = groupBy(changes.filter(addsToList), ({ at }) => spanKey(at));
  const shared: (() => void)[] = [];
  const oneByOne: (() => void)[] = [];
  const taken: Span[] = [];
  for (const change of changes) {
    const { at } = change;
    const additions = addsToList(change) ? (byList.get(spanKey(at)) ?? []) : [];
    if (addsToList(change) && additions[0] !== change) continue;
    const isFree = () => !taken.some(({ start, end }) => start < at.end && at.start < end);
    const isShared = change.kind === "replace" || (isPlainAddition(source, change) && isFree());
    (isShared ? shared : oneByOne).push(prepare(source, change, additions));
    if (change.kind !== "replace") taken.push(at);
  }
  source.together(() => shared.forEach((step) => step()));
  reflow(source);
  for (const step of oneByOne) {
    step();
    reflow(source);
  }
}

/**
 * Finds a change's target in the untouched text, and returns the step that makes the change. The
 * first change to a list makes all the `additions` to that list.
 */
function prepare(source: SourceText, change: Change, additions: ListAddition[]): () => void {
  const start = source.track(change.at.start);
  const length = change.at.end - change.at.start;
  const target = change.kind === "replace" ? undefined : nodeAt(source, change.at);
  const current = () =>
    source.pathTo(start()).find((node) => node.at.start === start() && node.kind === target?.kind);
  const call = (): Call => {
    const node = current();
    if (node?.kind !== "call")
      throw new Error("The statement to add to is not where it was expected.");
    return node;
  };

  switch (change.kind) {
    case "replace":
      return () =>
        change.text.length > length
          ? source.write(start(), start() + length, change.text)
          : source.replace(start(), start() + length, change.text);
    case "create-file":
      return () => source.insert(0, change.text);
    case "add-entry":
    case "add-item":
      return () => extendList(source, current(), additions);
    case "add-option":
      return () => addOption(source, call(), change.name, change.value);
    case "add-statement":
      return () => addStatement(source, call(), change.statement);
    case "add-section":
      return () => addSection(source, call(), change.section);
    case "add-function":
      return () => addFunction(source, call(), change.name, change.value);
    case "add-module":
      return () => addModule(source, start(), change);
    case "remove":
      return () => removeAt(source, start(), length);
  }
}

/** Appends to a list, or to the last list of a `++`. Any other expression gets a `++` of its own. */
function extendList(source: SourceText, node: Node | undefined, additions: ListAddition[]): void {
  if (!node) throw new Error("The list to add to is not where it was expected.");
  const last = node.kind === "operator" && node.name === "++" ? node.operands.at(-1) : undefined;
  if (last) return extendList(source, last, additions);
  const items = (list?: List) =>
    additions.map((one) =>
      one.kind === "add-item" ? one.item : entrySource(list, one.key, one.value),
    );
  if (node.kind === "list" && node.style !== "words") appendItems(source, node, items(node));
  else writeAt(source, extentOf(node).end, ` ++ [${items().join(", ")}]`);
}

function addModule(
  source: SourceText,
  offset: number,
  module: Change & { kind: "add-module" },
): void {
  const [outermost] = source.pathTo(offset);
  if (!outermost) throw new Error("The module to go above is not where it was expected.");
  const lines = [
    statementSource(module.use, false, INDENT),
    ...module.functions.map((entry) => functionSource(...entry)),
  ];
  const start = startWithComments(source, outermost);
  // Comments at the very top are the file's header, and stay there.
  const at = start === 0 ? source.lineStart(outermost.at.start) : start;
  writeAt(
    source,
    at,
    `defmodule ${module.name} do\n${lines.map((line) => INDENT + line).join("\n\n")}\nend\n\n`,
  );
}
