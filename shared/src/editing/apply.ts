import { groupBy } from "../collections";
import type { Parse } from "../elixir/parser";
import { extentOf, type Call, type List, type Node } from "../elixir/syntax";
import {
  addFunction,
  addOption,
  addSection,
  addStatement,
  functionSource,
  startWithComments,
} from "./blocks";
import type { Change } from "./change";
import { appendItem, entrySource, insertAndReflow, removeAt } from "./lists";
import { reflow } from "./reflow";
import { SourceText } from "./source-text";
import { INDENT, statementSource } from "./write";

export interface EditingContext {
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
    const steps = ofFile.map((change) => prepare(source, change));
    for (const step of steps) step();
    results.set(file, source.text);
  }
  return results;
}

/** Reads what a change needs from the untouched text, and returns the step that makes it. */
function prepare(source: SourceText, change: Change): () => void {
  const start = source.track(change.at.start);
  const length = change.at.end - change.at.start;
  const target = source
    .pathTo(change.at.start)
    .find((node) => node.at.start === change.at.start && node.at.end === change.at.end);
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
      return () => {
        const from = start();
        source.replace(from, from + length, change.text);
        if (change.text.length > length) reflow(source, from, from + change.text.length);
      };
    case "create-file":
      return () => source.insert(0, change.text);
    case "add-entry":
      return () =>
        extendList(source, current(), (list) => entrySource(list, change.key, change.value));
    case "add-item":
      return () => extendList(source, current(), () => change.item);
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
function extendList(
  source: SourceText,
  node: Node | undefined,
  write: (list: List | undefined) => string,
): void {
  if (!node) throw new Error("The list to add to is not where it was expected.");
  const last = node.kind === "operator" && node.name === "++" ? node.operands.at(-1) : undefined;
  if (last) return extendList(source, last, write);
  if (node.kind === "list" && node.style !== "words") appendItem(source, node, write(node));
  else insertAndReflow(source, extentOf(node).end, ` ++ [${write(undefined)}]`);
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
  insertAndReflow(
    source,
    at,
    `defmodule ${module.name} do\n${lines.map((line) => INDENT + line).join("\n\n")}\nend\n\n`,
  );
}
