import { ts } from "ts-morph";
import type { TypeQueries } from "./types";

export interface LiteralEntry {
  key: ts.Node & { text: string };
  value: ts.Node;
  declaration: ts.Node;
}

/** A literal that a value or type may come from. `open` says that it may have more items or entries. */
export type ScriptLiteral = { node: ts.Node } & (
  | { kind: "text"; text: string }
  | { kind: "list"; items: ts.Node[]; open: boolean }
  | { kind: "object"; entries: LiteralEntry[]; open: boolean }
  | { kind: "opaque" }
);

/** Methods whose result holds what their receiver holds. */
const KEEPS_ITEMS = /^(concat|filter|slice|sort|toSorted|reverse|toReversed|flat)$/;
/** Functions that return their argument, or the result of their callback. */
const PASSES_ON = /^(freeze|from|structuredClone|useMemo|useState|useRef|ref|reactive|computed)$/;
const MAX_STEPS = 2000;

export function keyOf(name: ts.Node | undefined): LiteralEntry["key"] | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name : undefined;
}

export function calleeName({ expression }: ts.CallExpression): string {
  return (
    keyOf(ts.isPropertyAccessExpression(expression) ? expression.name : expression)?.text ?? ""
  );
}

function returnsOf({ body }: ts.FunctionLikeDeclaration): ts.Node[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    else if (!ts.isFunctionLike(node)) node.forEachChild(visit);
  };
  visit(body);
  return found;
}

function isFunction(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && "body" in node;
}

/** Follows a value back through constants, imports, spreads, branches and calls to its literals. */
export class LiteralFinder {
  readonly #entered = new Set<ts.Node>();
  #steps = 0;

  constructor(
    private readonly types: TypeQueries,
    private readonly isOwn: (node: ts.Node) => boolean,
  ) {}

  find(node: ts.Node): ScriptLiteral[] {
    if (this.#entered.size === 0) this.#steps = 0;
    const opaque: ScriptLiteral[] = [{ kind: "opaque", node }];
    if (this.#entered.has(node) || ++this.#steps > MAX_STEPS || !this.isOwn(node)) return opaque;
    this.#entered.add(node);
    const found = this.#literal(node) ?? this.#sources(node).flatMap((from) => this.find(from));
    this.#entered.delete(node);
    return found.length > 0 ? found : opaque;
  }

  #literal(node: ts.Node): ScriptLiteral[] | undefined {
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node))
      return [{ kind: "text", node, text: node.text }];
    if (ts.isArrayLiteralExpression(node) || ts.isTupleTypeNode(node))
      return [this.#list(node, [...node.elements])];
    if (ts.isArrayTypeNode(node)) return [this.#list(node, [node.elementType])];
    if (ts.isObjectLiteralExpression(node)) return [this.#object(node, [...node.properties])];
    if (ts.isTypeLiteralNode(node)) return [this.#object(node, [...node.members])];
    return undefined;
  }

  #list(node: ts.Node, elements: ts.Node[]): ScriptLiteral {
    const list = { kind: "list" as const, node, items: [] as ts.Node[], open: false };
    for (const element of elements) {
      const spread = ts.isSpreadElement(element)
        ? element.expression
        : ts.isRestTypeNode(element) && element.type;
      const parts = spread ? this.find(spread) : [];
      if (!spread) list.items.push(element);
      for (const part of parts) {
        if (part.kind === "list") list.items.push(...part.items);
        list.open ||= part.kind !== "list" || part.open || parts.length > 1;
      }
    }
    return list;
  }

  #object(node: ts.Node, members: (ts.ObjectLiteralElement | ts.TypeElement)[]): ScriptLiteral {
    const object = { kind: "object" as const, node, entries: [] as LiteralEntry[], open: false };
    for (const member of members) {
      const key = keyOf(member.name);
      const parts = ts.isSpreadAssignment(member) ? this.find(member.expression) : [];
      if (key) object.entries.push({ key, value: member, declaration: member });
      else if (parts.length === 0) object.open = true;
      for (const part of parts) {
        if (part.kind === "object") object.entries.push(...part.entries);
        object.open ||= part.kind !== "object" || part.open || parts.length > 1;
      }
    }
    return object;
  }

  #declarations(symbol: ts.Symbol | undefined): ts.Node[] {
    const declarations = this.types.resolved(symbol)?.declarations;
    // A property signature gives only a type, and is no source of a value.
    return declarations?.filter((one) => !ts.isPropertySignature(one)) ?? [];
  }

  /** The nodes one step nearer to the literals. */
  #sources(node: ts.Node): ts.Node[] {
    const { checker } = this.types;
    if (ts.isIdentifier(node) || ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node))
      return this.#declarations(checker.getSymbolAtLocation(node));
    if (ts.isShorthandPropertyAssignment(node))
      return this.#declarations(checker.getShorthandAssignmentValueSymbol(node));
    if (ts.isBindingElement(node)) return this.#bound(node);
    if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isParameter(node))
      return node.initializer ? [node.initializer, ...(isReassignable(node) ? [node] : [])] : [];
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    if (ts.isBinaryExpression(node)) return [node.left, node.right];
    if (ts.isTemplateExpression(node))
      return [node.head, ...node.templateSpans.flatMap((span) => [span.expression, span.literal])];
    if (ts.isElementAccessExpression(node)) return this.#parts(node.expression);
    if (ts.isCallExpression(node)) return this.#results(node);
    if (ts.isTypeNode(node) || ts.isTypeAliasDeclaration(node) || ts.isPropertySignature(node))
      return this.#typeSources(node);
    const isWrapper =
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isNonNullExpression(node) ||
      ts.isAwaitExpression(node) ||
      ts.isExportAssignment(node);
    return isWrapper ? [node.expression] : [];
  }

  #typeSources(node: ts.Node): ts.Node[] {
    if (ts.isLiteralTypeNode(node)) return [node.literal];
    if (ts.isTypeQueryNode(node)) return [node.exprName];
    if (ts.isUnionTypeNode(node)) return [...node.types];
    if (ts.isIndexedAccessTypeNode(node)) return this.#parts(node.objectType);
    // A generic such as `Mutable<typeof FIELDS>` is taken to rearrange its arguments.
    if (ts.isTypeReferenceNode(node)) return [...(node.typeArguments ?? [node.typeName])];
    const inner =
      ts.isTypeAliasDeclaration(node) ||
      ts.isPropertySignature(node) ||
      ts.isParenthesizedTypeNode(node) ||
      (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword);
    return inner && node.type ? [node.type] : [];
  }

  /** Any item of a list, or the value of one or any key of an object. */
  #parts(whole: ts.Node, key?: string): ts.Node[] {
    return this.find(whole).flatMap((literal) => {
      if (literal.kind === "list") return literal.items;
      if (literal.kind !== "object") return [];
      return literal.entries
        .filter((entry) => key === undefined || entry.key.text === key)
        .map(({ value }) => value);
    });
  }

  #bound(element: ts.BindingElement): ts.Node[] {
    const { parent: pattern } = element;
    const own = element.initializer ? [element.initializer, element] : [];
    if (ts.isObjectBindingPattern(pattern))
      return [
        ...own,
        ...this.#parts(pattern.parent, keyOf(element.propertyName ?? element.name)?.text),
      ];
    // The state of `const [sort, setSort] = useState("dueOn")` starts as the argument.
    const { initializer } = pattern.parent;
    const isState =
      initializer && ts.isCallExpression(initializer) && pattern.elements[0] === element;
    return isState && calleeName(initializer) === "useState" ? [initializer, element] : own;
  }

  #results(call: ts.CallExpression): ts.Node[] {
    const { expression: callee, arguments: args } = call;
    const name = calleeName(call);
    if (ts.isPropertyAccessExpression(callee) && name === "join")
      return this.#parts(callee.expression);
    if (ts.isPropertyAccessExpression(callee) && KEEPS_ITEMS.test(name))
      return [callee.expression, ...(name === "concat" ? args : []), call];
    if (PASSES_ON.test(name) && args[0])
      return isFunction(args[0]) ? returnsOf(args[0]) : [args[0]];
    const declaration = this.types.checker.getResolvedSignature(call)?.declaration;
    return declaration && isFunction(declaration) ? returnsOf(declaration) : [];
  }
}

/** A `let` or a parameter may hold other values. It is listed among its own sources, which makes it opaque. */
function isReassignable(node: ts.Node): boolean {
  const isVariable = ts.isVariableDeclaration(node);
  return isVariable ? !(node.parent.flags & ts.NodeFlags.Const) : ts.isParameter(node);
}
