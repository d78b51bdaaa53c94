import { compact } from "../collections";
import type { Statement } from "../elixir/expand";
import { innerBlock, type Block } from "./schema";

/**
 * Spark lets a section stand inside another, and reads it as if it stood by itself. This returns a
 * statement without such sections, followed by each of them.
 */
export function withNestedSections(statement: Statement, schema: Block): Statement[] {
  const lifted: Statement[] = [];

  function strip(outer: Statement, block: Block | undefined): Statement {
    if (!block || outer.body.length === 0) return outer;
    const body: Statement[] = [];
    for (const inner of outer.body) {
      const own = innerBlock(block, inner.name);
      const isSection =
        !own &&
        inner.args.length === 0 &&
        schema.blocks.has(inner.name) &&
        !block.options.has(inner.name);
      if (isSection) lifted.push(...withNestedSections(inner, schema));
      else body.push(strip(inner, own));
    }
    return outer.body.every((one, index) => one === body[index])
      ? outer
      : { ...outer, body: compact(body) };
  }

  return [strip(statement, schema.blocks.get(statement.name)), ...lifted];
}
