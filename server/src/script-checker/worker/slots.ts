import { ts } from "ts-morph";
import type { Flow } from "./flow";

const { SyntaxKind } = ts;
const EQUALITY = [
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
];

/** The child expressions of a node that may have a contextual type, such as the arguments of a call. */
function slotsOf(node: ts.Node): (ts.Expression | undefined)[] {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return [...(node.arguments ?? [])];
  if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isPropertyDeclaration(node))
    return [node.type && node.initializer];
  if (ts.isArrowFunction(node)) return ts.isBlock(node.body) ? [] : [node.body];
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === SyntaxKind.EqualsToken ? [node.right] : [];
  if (ts.isJsxAttribute(node))
    return node.initializer && ts.isStringLiteral(node.initializer) ? [node.initializer] : [];
  const holdsOne =
    ts.isReturnStatement(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isJsxExpression(node) ||
    ts.isJsxSpreadAttribute(node);
  return holdsOne ? [node.expression] : [];
}

/** Follows arguments into the declared types of a generic's parameters, which inference would narrow. */
function followGenericCall(flow: Flow, call: ts.CallExpression): void {
  const { checker } = flow.types;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration?.typeParameters || !(flow.isClient(declaration) || flow.isOwn(declaration)))
    return;
  call.arguments.forEach((argument, index) => {
    const parameter = declaration.parameters[index];
    if (parameter) flow.into(argument, [checker.getTypeAtLocation(parameter)]);
  });
}

function followTypeArguments(flow: Flow, { typeName, typeArguments }: ts.TypeReferenceNode): void {
  const { checker } = flow.types;
  const [first, second] = typeArguments ?? [];
  const generic = first && flow.types.resolved(checker.getSymbolAtLocation(typeName));
  if (!generic) return;
  if (second && ["InferResult", "Pick", "Omit"].includes(generic.name))
    return flow.select(second, [checker.getTypeAtLocation(first)]);
  const parameters = generic.declarations?.find(ts.isTypeAliasDeclaration)?.typeParameters;
  typeArguments?.forEach((argument, index) => {
    const constraint = parameters?.[index]?.constraint;
    if (constraint) flow.into(argument, [checker.getTypeAtLocation(constraint)]);
  });
}

/** Follows each value that a node passes on, as an argument, result or assignment, into its expected type. */
export function followSlots(flow: Flow, node: ts.Node): void {
  const { checker } = flow.types;
  const typeOf = (of: ts.Node) => [checker.getTypeAtLocation(of)];
  for (const slot of slotsOf(node)) {
    const expected = slot && checker.getContextualType(slot);
    if (expected) flow.into(slot, [expected]);
  }
  if (ts.isCallExpression(node)) followGenericCall(flow, node);
  else if (ts.isTypeReferenceNode(node)) followTypeArguments(flow, node);
  else if (ts.isIndexedAccessTypeNode(node)) flow.select(node.indexType, typeOf(node.objectType));
  else if (ts.isElementAccessExpression(node))
    flow.select(node.argumentExpression, typeOf(node.expression));
  else if (ts.isCaseClause(node) && ts.isStringLiteralLike(node.expression))
    flow.into(node.expression, typeOf(node.parent.parent.expression));
  else if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InKeyword)
    flow.select(node.left, typeOf(node.right));
  else if (
    ts.isBinaryExpression(node) &&
    EQUALITY.includes(node.operatorToken.kind) &&
    ts.isStringLiteralLike(node.right)
  )
    flow.into(node.right, typeOf(node.left));
  else if (ts.isParameter(node) && node.type && !ts.isFunctionDeclaration(node.parent))
    followCallbackParameter(flow, node);
}

/** In `rows.map((row: Row) => …)`, links the type of the items of `rows` to the declared type `Row`. */
function followCallbackParameter(flow: Flow, parameter: ts.ParameterDeclaration): void {
  const { checker } = flow.types;
  const { parent } = parameter;
  if (!ts.isArrowFunction(parent) && !ts.isFunctionExpression(parent)) return;
  const [signature] =
    checker.getContextualType(parent)?.getNonNullableType().getCallSignatures() ?? [];
  const given = signature?.parameters[parent.parameters.indexOf(parameter)];
  if (given) flow.relate(checker.getTypeOfSymbol(given), checker.getTypeAtLocation(parameter));
}
