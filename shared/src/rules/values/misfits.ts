import { fits, misfitsIn, optionType, refuses } from "../../dsl/option-types";
import { atom, entryOf, isFullyKnown, itemsOf, list, string, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Problem, Severity } from "../rule";
import { replaceValueFix } from "../support/fixes";
import { settingsIn, statementsIn } from "../support/statements";
import { code } from "../support/wording";

/** The same value in other shapes, such as `:title` for `"title"`, and `[:title]` for `:title`. */
function reshaped(value: Term): Term[] {
  const { at } = value;
  switch (value.kind) {
    case "string":
      if (/^-?\d{1,15}$/.test(value.value)) return [{ kind: "number", value: +value.value, at }];
      return [list([value], at), atom(value.value, at)];
    case "atom":
      return [list([value], at), string(value.name, at)];
    case "module":
      return [list([value], at)];
    case "map":
      return value.struct ? [] : [list(value.items, at)];
    case "list":
      if (value.items.every(entryOf)) return [{ ...value, kind: "map", struct: undefined }];
      return value.items.length === 1 ? value.items : [];
    default:
      return [];
  }
}

/** Reports the parts of a value that do not fit `type`, which is in Spark's notation, such as `atom */
export function misfitProblems(
  project: Project,
  { name, type }: { name: string; type: string },
  value: Term,
  severity?: Severity,
): Problem[] {
  return misfitsIn(type, value).map((part) => ({
    at: part.value.at,
    severity,
    message: `${code(name)} takes ${code(type)}.`,
    fixes() {
      const meant = reshaped(part.value).find((one) => isFullyKnown(one) && fits(part.type, one));
      return [meant && replaceValueFix(project, part.value, meant)];
    },
  }));
}

/** The options of a module's DSL whose values Spark's validation refuses. */
export function optionMisfits(project: Project, module: string): Problem[] {
  const dsl = project.dsl(module);
  // `invalid-type` says more about a type.
  const refused = settingsIn(dsl).filter(
    ({ option, value }) => option.meaning?.kind !== "type" && !fits(option.type, value),
  );
  const ofValues = refused.flatMap(({ block, option, value }) => {
    // `unknown-word` reports a wrong tag, as in `{:optinal, :title}`.
    const tags = option.meaning?.kind === "name" ? option.meaning.tags : undefined;
    const hasWrongTag = (item: Term) =>
      tags?.includes(entryOf(item)?.key.name ?? tags[0] ?? "") === false;
    if (itemsOf(value).some(hasWrongTag)) return [];
    // A newer version of the package may accept more values than the schema that Ash Lens knows.
    const severity = block.isComplete || option.type === "boolean" ? undefined : "warning";
    // `unknown-word` reports an atom that is not among an option's fixed choices.
    const words = misfitsIn(option.type, value)
      .filter((part) => refuses(optionType(part.type), part.value))
      .map((part) => part.value.at);
    return misfitProblems(project, option, value, severity).filter(({ at }) => !words.includes(at));
  });
  const ofLists = statementsIn(dsl).flatMap(({ statement: { name, inline } }) =>
    inline && !fits("keyword", inline)
      ? { at: inline.at, message: `The options of ${code(name)} have to be a keyword list.` }
      : [],
  );
  return [...ofValues, ...ofLists];
}
