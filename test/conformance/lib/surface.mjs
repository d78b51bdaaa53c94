// Reduces a TypeScript client to its exported declarations, in a form that ignores layout,
// comments, function bodies, and the order of members and union arms.
import fs from "node:fs";
import { tsMorph } from "./product.mjs";

/** The same in every client, and used by front ends: must be exported, may be written any way. */
const HELPERS = new Set(
  `ActionChannelConfig ActionConfig AshRpcError ConditionalPaginatedResult ConditionalPaginatedResultMixed
   ErrorData InferResult SortString SuccessDataFunc UnifiedFieldSelection ValidationChannelConfig
   ValidationConfig ValidationResult buildCSRFHeaders getPhoenixCSRFToken`.split(/\s+/),
);

/** Internals of the reference client: not compared. */
const INTERNAL = new Set(
  `ComplexFieldKeys ComplexFieldSelection HasComplexFields HasPaginationParams InferFieldValue InferPaginationType
   InferUnionFieldValue LeafFieldSelection TypedSchema UnionToIntersection executeActionChannelPush
   executeActionRpcRequest executeValidationChannelPush executeValidationRpcRequest`.split(/\s+/),
);

export const ANY_FORM = "<any form>";

export function surface(files) {
  const { ts } = tsMorph();
  const printer = ts.createPrinter({ removeComments: true });
  const list = (nodes, separator = ", ") => (nodes ?? []).map(show).join(separator);
  const sorted = (nodes, separator) => [...new Set(nodes.map(show))].sort().join(separator);
  const generics = (nodes) => (nodes?.length ? `<${list(nodes)}>` : "");
  const bare = (node) => (ts.isParenthesizedTypeNode(node) ? bare(node.type) : node);
  const arms = (node) => (ts.isUnionTypeNode(bare(node)) ? bare(node).types.flatMap(arms) : [node]);
  const operand = (node) => (arms(node).length > 1 ? `(${show(node)})` : show(node));
  const key = (name) => name.text ?? show(name);

  function show(node) {
    if (ts.isParenthesizedTypeNode(node)) return show(node.type);
    if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
    if (ts.isLiteralTypeNode(node)) return show(node.literal);
    if (ts.isUnionTypeNode(node)) return sorted(arms(node), " | ");
    if (ts.isIntersectionTypeNode(node)) return node.types.map(operand).sort().join(" & ");
    if (ts.isArrayTypeNode(node)) return `Array<${show(node.elementType)}>`;
    if (ts.isTupleTypeNode(node) || ts.isArrayLiteralExpression(node))
      return `[${list(node.elements)}]`;
    if (ts.isTypeLiteralNode(node)) return `{ ${sorted(node.members, "; ")} }`;
    if (ts.isObjectLiteralExpression(node)) return `{ ${sorted(node.properties, "; ")} }`;
    if (ts.isPropertyAssignment(node)) return `${key(node.name)}: ${show(node.initializer)}`;
    if (ts.isPropertySignature(node))
      return `${key(node.name)}${node.questionToken ? "?" : ""}: ${show(node.type)}`;
    if (ts.isTypeReferenceNode(node)) return show(node.typeName) + generics(node.typeArguments);
    if (ts.isIndexedAccessTypeNode(node))
      return `${operand(node.objectType)}[${show(node.indexType)}]`;
    if (ts.isParameter(node))
      return `${node.questionToken ? "?" : ""}${node.type ? show(node.type) : "_"}`;
    if (ts.isFunctionTypeNode(node)) return `((${list(node.parameters)}) => ${show(node.type)})`;
    if (ts.isPropertyAccessExpression(node)) return `${show(node.expression)}.${node.name.text}`;
    if (ts.isSatisfiesExpression(node))
      return `${show(node.expression)} satisfies ${show(node.type)}`;
    if (ts.isAsExpression(node) && ts.isArrayLiteralExpression(node.expression))
      return `[${sorted(node.expression.elements, ", ")}] as ${show(node.type)}`;
    if (
      ts.isCallExpression(node) &&
      /\.(enum|union)$/.test(show(node.expression)) &&
      node.arguments[0]?.elements
    )
      return `${show(node.expression)}([${sorted(node.arguments[0].elements, ", ")}])`;
    if (ts.isCallExpression(node)) return `${show(node.expression)}(${list(node.arguments)})`;
    if (ts.isConditionalTypeNode(node))
      return `${show(node.checkType)} extends ${show(node.extendsType)} ? ${show(node.trueType)} : ${show(node.falseType)}`;
    if (ts.isTypeParameterDeclaration(node))
      return (
        node.name.text +
        (node.constraint ? ` extends ${show(node.constraint)}` : "") +
        (node.default ? ` = ${show(node.default)}` : "")
      );
    return printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/\s+/g, " ");
  }

  function* declarations(node) {
    const head = generics(node.typeParameters);
    if (ts.isTypeAliasDeclaration(node)) yield [node.name.text, `type${head} = ${show(node.type)}`];
    if (ts.isInterfaceDeclaration(node))
      yield [node.name.text, `type${head} = { ${sorted(node.members, "; ")} }`];
    if (ts.isFunctionDeclaration(node))
      yield [
        node.name.text,
        `function${head}(${list(node.parameters)})${node.type ? `: ${show(node.type)}` : ""}`,
      ];
    if (ts.isVariableStatement(node))
      for (const { name, initializer } of node.declarationList.declarations)
        yield [name.text, `const = ${show(initializer)}`];
  }

  const entries = files
    .flatMap(
      (file) =>
        ts.createSourceFile(file, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true)
          .statements,
    )
    .filter((node) => node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword))
    .flatMap((node) => [...declarations(node)])
    .filter(([name]) => !INTERNAL.has(name))
    .map(([name, text]) => [name, HELPERS.has(name) ? ANY_FORM : text]);
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
