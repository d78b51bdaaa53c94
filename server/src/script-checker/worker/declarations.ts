import { ts } from "ts-morph";
import { compareText } from "../../../../shared/src/collections";
import { isIdentifier } from "../../../../shared/src/naming/validity";
import { ENDPOINT_SETTINGS } from "../messages";

const { factory } = ts;

/** An exported declaration, normalised so that layout and the order of members make no difference. */
export interface ScriptDeclaration {
  /** The declaration is that of an action, a resource or a typed query, and not a helper type. */
  principal: boolean;
  text: string;
  /** The lines of an object type, by key. */
  members: Map<string, string> | undefined;
}

/** This key only repeats the keys beside it, so it is not compared. */
const REDUNDANT_KEY = "__primitiveFields";

function normalizer(source: ts.SourceFile) {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const print = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, source);
  function ordered<T extends ts.Node>(nodes: readonly T[]): T[] {
    const rank = (text: string) => (text === "null" ? "\uffff" : text);
    return [...new Map(nodes.map((node) => [rank(print(node)), node]))]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, node]) => node);
  }
  const bare = (type: ts.TypeNode): ts.TypeNode =>
    ts.isParenthesizedTypeNode(type) ? bare(type.type) : type;
  const arms = (type: ts.TypeNode): ts.TypeNode[] => {
    const inner = bare(type);
    return ts.isUnionTypeNode(inner) ? inner.types.flatMap(arms) : [inner];
  };

  function rewrite(node: ts.Node, original: ts.Node): ts.Node {
    if (ts.isStringLiteralLike(node)) {
      const isKey = ts.getNameOfDeclaration(original.parent as ts.Declaration) === original;
      return isKey && isIdentifier(node.text)
        ? factory.createIdentifier(node.text)
        : factory.createStringLiteral(node.text);
    }
    if (ts.isParenthesizedTypeNode(node)) return node.type;
    if (ts.isArrayTypeNode(node))
      return factory.createTypeReferenceNode("Array", [bare(node.elementType)]);
    if (ts.isUnionTypeNode(node)) {
      const types = ordered(arms(node));
      return types.length === 1 && types[0] ? types[0] : factory.createUnionTypeNode(types);
    }
    if (ts.isIntersectionTypeNode(node))
      return factory.createIntersectionTypeNode(ordered(node.types));
    if (ts.isFunctionTypeNode(node)) return factory.createTypeReferenceNode("Function");
    if (ts.isTypeLiteralNode(node))
      return factory.createTypeLiteralNode(
        ordered(node.members.filter(({ name }) => !name || print(name) !== REDUNDANT_KEY)),
      );
    if (ts.isTupleTypeNode(node))
      return ts.setEmitFlags(
        factory.createTupleTypeNode([...node.elements]),
        ts.EmitFlags.SingleLine,
      );
    if (ts.isObjectLiteralExpression(node))
      return factory.createObjectLiteralExpression(ordered(node.properties), true);
    if (ts.isArrayLiteralExpression(node))
      return factory.createArrayLiteralExpression(ordered(node.elements));
    if (ts.isPropertyAccessExpression(node))
      return factory.createPropertyAccessExpression(node.expression, node.name.text);
    if (ts.isCallExpression(node))
      return factory.createCallExpression(node.expression, undefined, [...node.arguments]);
    if (ts.isFunctionDeclaration(node)) {
      const { name, typeParameters = [], parameters, type } = node;
      const generics = typeParameters.length > 0 ? [...typeParameters] : undefined;
      return factory.createFunctionDeclaration(
        [],
        undefined,
        name,
        generics,
        [...parameters],
        type,
        undefined,
      );
    }
    if (ts.isTypeAliasDeclaration(node)) {
      const generics = node.typeParameters && [...node.typeParameters];
      return factory.createTypeAliasDeclaration([], node.name, generics, node.type);
    }
    return node;
  }
  const visit = (node: ts.Node): ts.Node =>
    ts.isBlock(node) ? node : rewrite(ts.visitEachChild(node, visit, undefined), node);
  return { print, visit };
}

function isPrincipal(node: ts.Node, name: string): boolean {
  if (ts.isVariableDeclaration(node))
    return !!node.initializer && ts.isSatisfiesExpression(node.initializer);
  if (!ts.isFunctionDeclaration(node)) return name.endsWith("ResourceSchema");
  const [first, second] = node.parameters.map((parameter) => parameter.name.getText());
  return (first === "config" && !second) || addressOf(node) !== undefined;
}

/** The URL of a path helper, or the topic of a channel, with a blank for each part that a call fills in. */
function addressOf(node: ts.Node): string | undefined {
  if (!ts.isFunctionDeclaration(node) || !node.body) return undefined;
  const isPathHelper =
    /path$/i.test(node.name?.text ?? "") && node.type?.kind === ts.SyntaxKind.StringKeyword;
  if (!isPathHelper && node.parameters[0]?.name.getText() !== "socket") return undefined;
  const firstText = (part: ts.Node): string | undefined => {
    if (ts.isStringLiteralLike(part)) return JSON.stringify(part.text);
    if (!ts.isTemplateExpression(part)) return part.forEachChild(firstText);
    return JSON.stringify(
      [part.head.text, ...part.templateSpans.map(({ literal }) => literal.text)].join("{}"),
    );
  };
  return firstText(node.body);
}

/** The URL that a request function posts to: `const url = …` in ours, `fetchFunction(…)` in ash_typescript's. */
function urlIn(node: ts.Node): ts.Expression | undefined {
  if (ts.isVariableDeclaration(node) && node.name.getText() === "url") return node.initializer;
  if (ts.isCallExpression(node) && node.expression.getText() === "fetchFunction")
    return node.arguments[0];
  return node.forEachChild(urlIn);
}

function endpointsIn({ statements }: ts.SourceFile): [name: string, ScriptDeclaration][] {
  return statements.filter(ts.isFunctionDeclaration).flatMap((node) => {
    const [, setting] =
      Object.entries(ENDPOINT_SETTINGS).find(([name]) => name === node.name?.text) ?? [];
    const url = setting && urlIn(node);
    if (!setting || !url) return [];
    const value = ts.isStringLiteralLike(url) ? JSON.stringify(url.text) : url.getText();
    return [[setting, { principal: false, text: `// ${setting}: ${value}`, members: undefined }]];
  });
}

export function declarationsIn(text: string): [name: string, ScriptDeclaration][] {
  const source = ts.createSourceFile("client.ts", text, ts.ScriptTarget.Latest, true);
  const { print, visit } = normalizer(source);
  const declared = source.statements
    .flatMap((node): ts.NamedDeclaration[] => {
      if (ts.isVariableStatement(node)) return [...node.declarationList.declarations];
      return ts.isFunctionDeclaration(node) || ts.isTypeAliasDeclaration(node) ? [node] : [];
    })
    .map((node): [string, ScriptDeclaration] => {
      const name = node.name?.getText() ?? "";
      const normal = visit(node);
      const object =
        ts.isTypeAliasDeclaration(normal) && ts.isTypeLiteralNode(normal.type) && normal.type;
      const members = object
        ? new Map(object.members.map((one) => [one.name ? print(one.name) : "", print(one)]))
        : undefined;
      const keyword = ts.isVariableDeclaration(node) ? "const " : "";
      const address = addressOf(node);
      const whole = keyword + print(normal) + (address === undefined ? "" : ` // ${address}`);
      return [name, { principal: isPrincipal(node, name), text: whole, members }];
    });
  return [...declared, ...endpointsIn(source)];
}
