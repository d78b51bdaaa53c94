import { ts } from "ts-morph";
import { unique } from "../../../../shared/src/collections";
import type { Range } from "../../../../shared/src/protocol";
import type {
  NameForm,
  ScriptValue,
  ClientDeclaration,
  Trace,
  TracedCall,
  TracedName,
  TraceRequest,
} from "../messages";
import { Flow, type Word } from "./flow";
import { keyOf } from "./literals";
import { COMPONENT_SUFFIX, type ScriptProgram } from "./program";
import { followSlots } from "./slots";
import { noteName, noteString } from "./words";
import { COMPONENT_FILE } from "./components";
import { followWrapper } from "./wrappers";

const NOWHERE: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

function placeOf({ snapshot }: Flow, node: ts.Node) {
  const { fileName } = node.getSourceFile();
  return snapshot.locate(fileName, node.getStart(), node.end) ?? { file: fileName, range: NOWHERE };
}

function targetOf(declaration: ts.Node): ClientDeclaration {
  const nameOf = (node: ts.Node) => ts.getNameOfDeclaration(node as ts.Declaration) ?? node;
  const top = ts.findAncestor(
    declaration,
    (node) => ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node),
  );
  return {
    file: declaration.getSourceFile().fileName,
    offset: nameOf(declaration).getStart(),
    within: keyOf(top && nameOf(top))?.text ?? "",
  };
}

function formOf(flow: Flow, { node, declarations }: Word): NameForm {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent))
    return declarations.has(parent) ? "key shorthand" : "value shorthand";
  if (ts.isBindingElement(parent) && parent.name === node) return "key shorthand";
  if (ts.isImportSpecifier(parent)) return parent.propertyName ? "plain" : "import";
  const [local] = flow.types.checker.getSymbolAtLocation(node)?.declarations ?? [];
  return ts.isIdentifier(node) && local && ts.isImportSpecifier(local) ? "imported" : "plain";
}

function tracedName(flow: Flow, word: Word): TracedName[] {
  const { node, start, name } = word;
  const reaches = [...word.declarations].map((declaration) => flow.links.reach(declaration));
  const targets = unique(reaches.flatMap((reach) => reach.targets)).map(targetOf);
  if (targets.length === 0 && !word.doubt) return [];
  const isMixed = reaches.some((reach) => reach.targets.length === 0);
  const doubt =
    word.doubt ??
    reaches.find((reach) => reach.doubt)?.doubt ??
    (isMixed ? "read from a value that may be of another type" : undefined);
  const { fileName, text } = node.getSourceFile();
  const place = flow.snapshot.locate(fileName, start, start + name.length);
  if (!place) return [];
  const isImport = ts.isImportSpecifier(node.parent) || ts.isExportSpecifier(node.parent);
  const before = targets.length === 0 ? text.slice(Math.max(0, start - 80), start) : "";
  const form = formOf(flow, word);
  return [{ ...place, name, targets, doubt, form, isSortKey: !!word.isSortKey, isImport, before }];
}

/** Describes a value by its type, where the source has no single literal for it. */
function byType(flow: Flow, node: ts.Node): ScriptValue {
  const { checker } = flow.types;
  const own = checker.getTypeAtLocation(ts.isPropertyAssignment(node) ? node.initializer : node);
  const type = checker.getBaseConstraintOfType(own) ?? own;
  const arms = type.isUnion() ? type.types : [type];
  const { Any, Unknown, Null, Undefined, Instantiable } = ts.TypeFlags;
  const values = arms.filter(({ flags }) => !(flags & (Null | Undefined)));
  return {
    kind: "other",
    mayBeNull: arms.some(({ flags }) => flags & (Any | Unknown | Null | Instantiable)),
    texts: values.every((arm) => arm.isStringLiteral())
      ? values.map(({ value }) => value)
      : undefined,
    ...placeOf(flow, node),
  };
}

function written(flow: Flow, node: ts.Node, depth = 0): ScriptValue {
  const [literal, another] = depth < 10 ? flow.literals.find(node) : [];
  if (!literal || another || literal.kind === "opaque") return byType(flow, node);
  const place = placeOf(flow, literal.node);
  if (literal.kind === "text") return { kind: "text", text: literal.text, ...place };
  const { open } = literal;
  const inner = (part: ts.Node) => written(flow, part, depth + 1);
  if (literal.kind === "list")
    return { kind: "list", items: literal.items.map(inner), open, ...place };
  const entries = literal.entries.map(({ key, value }) => ({ key: key.text, value: inner(value) }));
  return { kind: "object", entries, open, ...place };
}

function tracedCall(flow: Flow, call: ts.CallExpression): TracedCall[] {
  const declaration = flow.types.checker.getResolvedSignature(call)?.declaration;
  if (!declaration || !ts.isFunctionDeclaration(declaration) || !flow.isClient(declaration))
    return [];
  const { expression, arguments: args } = call;
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  const config = written(flow, args[0] ?? call);
  return [{ ...placeOf(flow, name), callee: targetOf(declaration), config }];
}

const wholeTraces = new WeakMap<ScriptProgram, Trace>();

/** Finds the client's names in the user's code, and the calls to its functions. */
export function trace(
  snapshot: ScriptProgram,
  request: TraceRequest,
  stopIfCancelled: () => void,
): Trace {
  const known = wholeTraces.get(snapshot);
  if (known) return known;
  const flow = new Flow(snapshot, new Set(request.names));
  const calls: TracedCall[] = [];
  function visit(node: ts.Node): void {
    if (!flow.isOwn(node)) return;
    followSlots(flow, node);
    const name = keyOf(node);
    if (name && flow.names.has(name.text)) noteName(flow, name);
    if (ts.isStringLiteralLike(node)) noteString(flow, node);
    if (ts.isCallExpression(node)) {
      calls.push(...tracedCall(flow, node));
      followWrapper(flow, node);
    }
    node.forEachChild(visit);
  }
  for (const path of request.only ?? snapshot.ownFiles.keys()) {
    stopIfCancelled();
    snapshot.program
      .getSourceFile(COMPONENT_FILE.test(path) ? path + COMPONENT_SUFFIX : path)
      ?.forEachChild(visit);
  }
  const result = {
    names: [...flow.words.values()].flatMap((word) => tracedName(flow, word)),
    calls,
  };
  if (!request.only) wholeTraces.set(snapshot, result);
  return result;
}
