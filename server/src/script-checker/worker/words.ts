import { ts } from "ts-morph";
import { wordsIn, type Flow } from "./flow";
import { calleeName, keyOf } from "./literals";

const UNTYPED = "read from a value that has no type";
const LOOSE_STRING = "a string that no type ties to the client";

/** Keys and functions that take the name of a field as text: forms, tables and error lists. */
const TAKES_FIELD_NAME =
  /^name$|field|column|sort|accessor|dataIndex|^(register|watch|includes|[gs]et(Values?|Error)?)$/i;

function noteRead(flow: Flow, name: ts.Node & { text: string }, owner: ts.Type): void {
  const { types } = flow;
  const declarations = types.declarations([owner], name.text);
  const isForeign = (node: ts.Node) =>
    !flow.isOwn(node) && !flow.isClient(node) && !node.getSourceFile().isDeclarationFile;
  const isLoose =
    types.isUntyped(owner) ||
    (declarations.length === 0 && types.objects([owner]).some((one) => one.getStringIndexType()));
  if (isLoose) flow.note(name, [], { doubt: UNTYPED });
  else if (declarations.some(isForeign))
    flow.note(name, [], { doubt: "read from a type in another generated file" });
  else flow.note(name, declarations);
}

/** Notes the declarations of an identifier or quoted key that is spelled like a client name. */
export function noteName(flow: Flow, name: ts.Node & { text: string }): void {
  const { checker } = flow.types;
  const { parent } = name;
  const symbol = () => checker.getSymbolAtLocation(name);
  const exported = (of: ts.Symbol | undefined) =>
    flow.types.resolved(of)?.declarations?.filter(flow.isClient) ?? [];

  if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
    noteRead(flow, name, checker.getTypeAtLocation(parent.expression));
    if (exported(symbol()).length > 0) flow.note(name, exported(symbol()));
  } else if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(name)) {
    noteRead(flow, name, checker.getTypeAtLocation(parent.expression));
  } else if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name) {
    if (ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken)
      noteRead(flow, name, checker.getTypeAtLocation(parent.parent));
  } else if (ts.isJsxAttribute(parent) && parent.name === name) {
    const props = checker.getContextualType(parent.parent);
    flow.note(name, props ? flow.types.declarations([props], name.text) : []);
  } else if (ts.isShorthandPropertyAssignment(parent)) {
    const value = exported(checker.getShorthandAssignmentValueSymbol(parent));
    flow.note(name, value.length > 0 ? value : [parent]);
  } else if (
    (ts.isPropertyAssignment(parent) ||
      ts.isPropertySignature(parent) ||
      ts.isPropertyDeclaration(parent)) &&
    parent.name === name
  ) {
    flow.note(name, [parent]);
  } else if (ts.isIdentifier(name)) {
    const declarations = exported(symbol()).filter((node) => !ts.isPropertySignature(node));
    flow.note(name, declarations);
  }
}

function labelOf(node: ts.Node): string {
  const { parent } = node;
  if (ts.isCallExpression(parent)) return calleeName(parent);
  if (
    ts.isJsxExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isAsExpression(parent)
  )
    return labelOf(parent);
  const isLabelled = ts.isJsxAttribute(parent) || ts.isPropertyAssignment(parent);
  return (isLabelled && keyOf(parent.name)?.text) || "";
}

/** The other strings that could stand in a string's place, or that stand beside it in a list. */
function companionsOf(flow: Flow, node: ts.StringLiteralLike): string[] {
  const { parent } = node;
  const { checker } = flow.types;
  if (ts.isArrayLiteralExpression(parent))
    return parent.elements.filter(ts.isStringLiteralLike).map(({ text }) => text);
  const type = ts.isLiteralTypeNode(parent)
    ? checker.getTypeAtLocation(parent.parent)
    : ts.isBinaryExpression(parent)
      ? checker.getTypeAtLocation(parent.left)
      : checker.getContextualType(node);
  const arms = type?.isUnion() ? type.types : type ? [type] : [];
  return arms.flatMap((arm) => (arm.isStringLiteral() ? arm.value : []));
}

/** Notes a string that is spelled like a client name as a doubtful use, if its context suggests a field name. */
export function noteString(flow: Flow, node: ts.StringLiteralLike): void {
  const words = wordsIn(node);
  if (words.length === 0 || !words.every(({ name }) => flow.names.has(name))) return;
  const companions = companionsOf(flow, node);
  const alike = companions.filter((text) => flow.names.has(text.replace(/^[+-]+/, "")));
  const isKeyArgument = ts.isCallExpression(node.parent) && companions.length === 1;
  const isAmongNames = alike.length > 1 && alike.length * 2 >= companions.length;
  if (isAmongNames || isKeyArgument || TAKES_FIELD_NAME.test(labelOf(node)))
    for (const word of words) flow.note(node, [], { ...word, doubt: LOOSE_STRING });
}
