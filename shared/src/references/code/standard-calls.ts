import { noteKeys, readKey } from "./fields";
import {
  isFunction,
  itemsIn,
  tokenOf,
  type CallArgument,
  type CodeScope,
  type Reader,
} from "./reader";
import {
  either,
  isOwned,
  itemOf,
  listOf,
  ok,
  OTHER,
  tupleOf,
  valueKey,
  withExtraNames,
  type CodeValue,
} from "./value";

const KEEPS_ITEMS =
  /^(filter|reject|sort|sort_by|uniq|uniq_by|reverse|take|drop|take_while|drop_while|shuffle|slice|to_list|dedup|dedup_by|take_random|wrap|flatten)$/;
const PICKS_ITEM = /^(find|at|fetch!|first|last|random|min_by|max_by|hd)$/;

function readCollectionCall(
  reader: Reader,
  name: string,
  [first, ...rest]: CallArgument[],
  scope: CodeScope,
): CodeValue | undefined {
  const list = name === "wrap" && isOwned(first?.value) ? listOf(first.value) : first?.value;
  const item = itemOf(list);
  const start = rest[0]?.value;
  // A query that a `reduce` builds up stays the same kind of value in every round.
  if (name === "reduce" && (start?.kind === "query" || start?.kind === "changeset")) {
    const after = reader.apply(rest[1]?.node, [item, start], scope);
    if (valueKey(after) === valueKey(start)) return start;
  }
  // A second function, such as the sorter of `sort_by`, is given something other than items.
  const overItems = rest.findIndex(({ node }) => isFunction(node));
  const results = rest.map(({ node, value }, index) => {
    const takesItem = index === overItems || name === "group_by" || name === "find";
    return (
      value ?? (isFunction(node) ? reader.apply(node, takesItem ? [item] : [], scope) : undefined)
    );
  });
  if (KEEPS_ITEMS.test(name) || name === "tl") return list;
  if (PICKS_ITEM.test(name)) return item;
  if (name === "map") return listOf(results[0]);
  if (name === "flat_map") return results[0]?.kind === "list" ? results[0] : undefined;
  return name === "with_index" ? listOf(tupleOf(undefined, [item])) : undefined;
}

function readMapCall(
  reader: Reader,
  name: string,
  [map, second]: CallArgument[],
): CodeValue | undefined {
  const keys = (second?.node ? itemsIn(second.node) : []).flatMap((node) => tokenOf(node) ?? []);
  // A string is no key of a struct.
  const [held] = keys
    .filter(() => second?.node?.kind !== "string" || !isOwned(map?.value))
    .map((key) => readKey(reader, map?.value, key));
  if (/^(get|fetch|has_key\?)$/.test(name) && isOwned(map?.value))
    for (const key of keys) reader.sites?.probed(key.name);
  if (name === "get" || name === "fetch!") return held;
  if (name === "fetch") return ok(held);
  if (name === "merge" && isOwned(map?.value)) noteKeys(reader, second?.value, map.value, "field");
  else if (name === "merge" || name === "into")
    return either([map?.value, second?.value].filter((one) => one?.kind === "literal"));
  if (!/^(put|put_new|merge|update!?|delete|drop|take|from_struct)$/.test(name)) return undefined;
  const value = map?.value;
  if (isOwned(value))
    return withExtraNames(value, keys.length > 0 ? keys.map((key) => key.name) : "any");
  if (value?.kind !== "literal") return value;
  const removes = /^(delete|drop|take)$/.test(name) || value.reshaped === "keys";
  return { ...value, reshaped: removes ? "keys" : "values" };
}

/** Follows records through Elixir's standard library. Returns nothing for a function that is not modelled. */
export function readStandardCall(
  reader: Reader,
  module: string,
  name: string,
  args: CallArgument[],
  scope: CodeScope,
): { value: CodeValue | undefined } | undefined {
  const [first, second] = args;
  const isOverList = module === "Map" && name === "new" && second;
  if (
    ["Enum", "Stream", "List"].includes(module) ||
    isOverList ||
    (module === "Kernel" && /^(hd|tl)$/.test(name))
  )
    return {
      value:
        name === "into" && second?.value?.kind === "literal"
          ? second.value
          : readCollectionCall(reader, name, args, scope),
    };
  if (module === "Map") return { value: readMapCall(reader, name, args) };
  if (module !== "Kernel") return undefined;
  if (name === "is_map_key") reader.sites?.probed(tokenOf(second?.node)?.name ?? "");
  // These functions never return, so only the other branches decide the value.
  if (/^(raise|reraise|throw|exit|flunk)$/.test(name)) return { value: OTHER };
  if (name === "then") return { value: reader.apply(second?.node, [first?.value], scope) };
  if (name === "tap") reader.apply(second?.node, [first?.value], scope);
  else if (/^struct!?$/.test(name) && isOwned(first?.value)) {
    noteKeys(reader, second?.value, first.value, "field");
    return { value: { ...first.value, kind: "record" } };
  } else if (name !== "dbg") return undefined;
  return { value: first?.value };
}
