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

/** The parts of a value that are not of a type, which is given as Spark prints it. */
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
    // A wrong tag, as in `{:optinal, :title}`, is an unknown word.
    const tags = option.meaning?.kind === "name" ? option.meaning.tags : undefined;
    const hasWrongTag = (item: Term) =>
      tags?.includes(entryOf(item)?.key.name ?? tags[0] ?? "") === false;
    if (itemsOf(value).some(hasWrongTag)) return [];
    // A newer version may take more than the description that we have.
    const severity = block.isComplete || option.type === "boolean" ? undefined : "warning";
    // An atom outside a fixed few is an unknown word.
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
