import { ts } from "ts-morph";
import type { Flow } from "./flow";
import { keyOf } from "./literals";

const MAX_DEPTH = 6;

/** The keys under which a result, a page or a hook's state holds records. */
const HOLDS_RECORDS = /^(data|results|result|items|records|pages|value|current)$/;

/** If a value is a function of the client, the type of its `config` parameter. */
function configOf(flow: Flow, value: ts.Node): ts.Type | undefined {
  const { checker } = flow.types;
  const named = ts.isPropertyAssignment(value)
    ? value.initializer
    : ts.isShorthandPropertyAssignment(value)
      ? value.name
      : value;
  if (!ts.isIdentifier(named) && !ts.isPropertyAccessExpression(named)) return undefined;
  const [signature] = checker.getTypeAtLocation(named).getCallSignatures();
  const declaration = signature?.declaration;
  const parameter =
    declaration &&
    ts.isFunctionDeclaration(declaration) &&
    flow.isClient(declaration) &&
    declaration.parameters[0];
  return parameter && keyOf(parameter.name)?.text === "config"
    ? checker.getTypeAtLocation(parameter)
    : undefined;
}

/** The calls of a wrapper's result: `make(addShow)(…)`, `add(…)`, or `add.mutate(…)`. */
function laterCalls(flow: Flow, call: ts.CallExpression): ts.CallExpression[] {
  const { parent } = call;
  if (ts.isCallExpression(parent) && parent.expression === call) return [parent];
  if (!ts.isVariableDeclaration(parent)) return [];
  const { checker } = flow.types;
  const found: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    const callee = ts.isCallExpression(node) && node.expression;
    const root = callee && (ts.isPropertyAccessExpression(callee) ? callee.expression : callee);
    const [declaration] =
      (root && ts.isIdentifier(root) && checker.getSymbolAtLocation(root)?.declarations) || [];
    if (callee && declaration && ts.findAncestor(declaration, ts.isVariableDeclaration) === parent)
      found.push(node);
    node.forEachChild(visit);
  };
  ts.findAncestor(parent, (node) => ts.isBlock(node) || ts.isSourceFile(node))?.forEachChild(visit);
  return found;
}

/** Links the properties of a wrapper's hand-written result type to the resource's fields, as guesses. */
function mirror(flow: Flow, type: ts.Type, schemas: ts.Type[], depth = 0): void {
  const { types } = flow;
  if (depth > MAX_DEPTH || schemas.length === 0) return;
  for (const object of types.objects([type])) {
    for (const argument of types.typeArguments(object)) mirror(flow, argument, schemas, depth + 1);
    for (const property of types.typeArguments(object).length > 0 ? [] : object.getProperties()) {
      const { name, declarations = [] } = property;
      const targets = declarations.some(flow.isOwn) ? types.declarations(schemas, name) : [];
      for (const declaration of targets.length > 0 ? declarations : [])
        flow.links.guess(declaration, targets);
      const records = HOLDS_RECORDS.test(name) ? schemas : [];
      const inner = targets.length > 0 ? types.selectable(types.property(schemas, name)) : records;
      if (inner.length > 0) mirror(flow, types.checker.getTypeOfSymbol(property), inner, depth + 1);
    }
  }
}

/**
 * Follows a call such as `call(addShow, {input, fields})`. The wrapper's types seldom say that the object is
 * the config of `addShow`. That is inferred if it is given exactly one function of the client, and an object
 * with keys of that function's config.
 */
export function followWrapper(flow: Flow, call: ts.CallExpression): void {
  const { types } = flow;
  const parts = call.arguments.flatMap((arg): readonly ts.Node[] =>
    ts.isObjectLiteralExpression(arg) ? arg.properties : [arg],
  );
  const [config, another] = parts.flatMap((part) => configOf(flow, part) ?? []);
  if (!config || another) return;
  const calls = [call, ...laterCalls(flow, call)];
  const [input, fields] = [types.property([config], "input"), types.property([config], "fields")];
  for (const argument of calls.flatMap((one) => [...one.arguments]))
    for (const literal of flow.literals.find(argument)) {
      const keys = literal.kind === "object" ? literal.entries.map(({ key }) => key.text) : [];
      const fits = (expected: ts.Type[]) =>
        keys.map((key) => types.property(expected, key).length > 0);
      if (literal.kind === "list") flow.into(argument, fields);
      else if (fits([config]).includes(true)) flow.into(argument, [config]);
      else if (keys.length > 0 && !fits(input).includes(false)) flow.into(argument, input);
    }

  const schemas = types.namedSchemas(types.items(fields));
  for (const one of calls) {
    const result = ts.isAwaitExpression(one.parent) ? one.parent : one;
    const declared = [
      types.checker.getTypeAtLocation(result),
      types.checker.getContextualType(result),
    ];
    for (const type of declared) if (type) mirror(flow, type, schemas);
  }
}
