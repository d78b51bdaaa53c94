import type { Term } from "../../elixir/term";
import type { Typed } from "../../model/model";
import type { Context } from "../context";
import { NeedsElixir } from "../errors";
import { compile } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import { sampleValue } from "./sample";
import type { Value } from "./value";

/** Works out a default, or stands a sample in for one that only Elixir could. */
export function workOutDefault(
  context: Context,
  typed: Typed,
  term: Term,
  cast: (value: Value) => Value | undefined,
): Value {
  const work = () => {
    const value = cast(evaluate(compile(context, undefined, term), { context }));
    if (value === undefined) throw new NeedsElixir("Ash Lens cannot cast it");
    return value;
  };
  const value = context.attempt(
    `the default of \`${typed.name}\``,
    work,
    "a sample value stands in",
  );
  return value === undefined
    ? sampleValue(context, typed, { owner: "", index: context.serial(), unique: true })
    : value;
}
