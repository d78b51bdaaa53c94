import { itemsOf } from "../../elixir/term";
import { itemShape } from "../../introspection/traversal";
import type { Action } from "../../model/model";
import type { InterfaceFunction } from "../interfaces";
import { noteArgument } from "./ash-arguments";
import { pairsIn, type Argument, type Reader, type CodeScope } from "./reader";
import { listOf, ok, type Owned, type Value } from "./value";

function resultOf(
  { project }: Reader,
  action: Action,
  record: Owned,
  getsOne: boolean,
): Value | undefined {
  if (action.type === "read") return getsOne || action.get ? record : listOf(record);
  if (action.type !== "action") return record;
  const shape = action.returns && itemShape(project, action.returns).shape;
  if (shape?.kind !== "resource") return undefined;
  const returned: Value = { kind: "record", owners: [{ resource: shape.resource }] };
  return action.returns?.kind === "array" ? listOf(returned) : returned;
}

/** Reads a call such as `Catalog.search_books!("dune", %{format: :paper}, load: [:loans])`. */
export function readInterfaceCall(
  reader: Reader,
  { symbol, define, form }: InterfaceFunction,
  name: string,
  args: Argument[],
  scope: CodeScope,
): Value | undefined {
  if (symbol.kind !== "action") return undefined;
  const { resource, declared: action } = symbol;
  const record: Owned = { kind: "record", owners: [{ resource, actions: [action] }] };
  const identity = resource.identities.find(
    (one) => one.name === define.atom("get_by_identity")?.name,
  );
  const lookups = identity?.keys.length ?? itemsOf(define.term("get_by")).length;
  const takesRecord =
    (action.type === "update" || action.type === "destroy") &&
    lookups === 0 &&
    define.flag("require_reference?", true);
  const positional =
    Number(form === "can") + Number(takesRecord) + lookups + itemsOf(define.term("args")).length;
  for (const [index, arg] of args.entries()) {
    // An optional argument may be left out, so keywords at the end are options wherever they stand.
    const isKeywords = arg.node?.kind === "list" && arg.node.style === "bare";
    if (index < positional && !isKeywords) continue;
    const isOptions =
      arg.node?.kind === "list" &&
      pairsIn(arg.node).some(({ key }) => /^(query|page|params)$/.test(key.name));
    const call = { reader, scope, subject: record };
    noteArgument(call, isOptions || index > positional ? "options" : "params", arg);
  }
  if (form)
    return form === "can"
      ? undefined
      : { ...record, kind: form === "query_to" ? "query" : "changeset" };
  const result = resultOf(reader, action, record, lookups > 0 || define.flag("get?", false));
  return name.endsWith("!") ? result : ok(result);
}
