import { byName } from "../../collections";
import type { Change } from "../../editing/change";
import { encloses } from "../../elixir/span";
import { extentOf } from "../../elixir/syntax";
import {
  atomsOf,
  booleanOf,
  entriesOf,
  isKnown,
  itemsOf,
  type KeywordEntry,
} from "../../elixir/term";
import { findField } from "../../introspection/fields";
import type { Project } from "../../model/project";
import type { BoundStatement } from "../../references/sites/site";
import type { Problem } from "../rule";
import { optionOf } from "../../model/options";
import { sourceAt } from "../../model/sources";
import { code, listOf } from "../support/wording";

function bothInlineAndBlock(project: Project, { statement }: BoundStatement): Problem[] {
  const inline = statement.body.length > 0 && statement.inline;
  const [first] = inline ? entriesOf(inline) : [];
  // `do:` as one keyword among the others is fine.
  if (!inline || !first || !/\bend$/.test(sourceAt(project, statement.at))) return [];
  const toLine = ({ key, value }: KeywordEntry): Change[] => [
    { kind: "remove", at: key.at },
    {
      kind: "add-option",
      at: statement.at,
      name: key.name,
      value: sourceAt(project, value.kind === "atom" ? extentOf(value) : value.at),
    },
  ];
  const isSpelledOut = entriesOf(inline).every(
    ({ key, value }) => encloses(inline.at, value.at) && value.at.start > key.at.start,
  );
  return [
    {
      at: first.key.at,
      message: `${code(statement.name)} takes its options as keywords or in a block, and not both ways at once.`,
      fixes: () => [
        isSpelledOut
          ? {
              title: "Move the keywords into the block",
              preferred: true,
              changes: entriesOf(inline).flatMap(toLine),
            }
          : undefined,
      ],
    },
  ];
}

/** Reports the parts of an entity that the schema allows and Ash then refuses or ignores. */
function refusedParts(
  project: Project,
  { statement, block, given, place }: BoundStatement,
): Problem[] {
  const valueOf = (name: string) => byName(given, name)?.value;
  switch (block.app === "ash" && block.name) {
    case "policy_group":
      return statement.body
        .filter(({ name }) => name === "bypass")
        .map(({ nameAt: at }) => ({ at, message: "A policy group cannot hold a bypass." }));
    case "bypass": {
      const checks = statement.body.filter(({ name }) => block.blocks.has(name));
      const onlyForbids =
        checks.length > 0 && checks.every(({ name }) => name.startsWith("forbid"));
      const message = "A bypass cannot forbid, so it needs a check that authorizes.";
      return onlyForbids &&
        statement.gaps.length === 0 &&
        checks.length === statement.body.filter(({ name }) => !block.options.has(name)).length
        ? [{ at: statement.nameAt, message }]
        : [];
    }
    case "actions":
      return entriesOf(valueOf("defaults"))
        .filter(({ key }) => key.name === "read" || key.name === "destroy")
        .map(({ key }) => ({
          at: key.at,
          message: `A default ${code(key.name)} takes no accept list.`,
        }));
    case "read":
      return atomsOf(valueOf("get_by")).flatMap(({ name, at }) => {
        const field = findField(place.owner, name);
        const isFilterable = !field || booleanOf(optionOf(field, "filterable?")) !== false;
        return isFilterable
          ? []
          : { at, message: `${code(name)} is not filterable, so no action can get by it.` };
      });
    case "calculate": {
      const [load, calculation] = [valueOf("load"), valueOf("calculation")];
      const isExpression = calculation?.kind === "call" && calculation.name === "expr";
      if (!load || itemsOf(load).length === 0 || !isExpression) return [];
      if (!project.packages.hasVersionFrom("ash", "3.10.0")) return [];
      const message = "An expression loads what it needs by itself, so `load` has no effect.";
      return [{ at: load.at, severity: "warning", message }];
    }
    default:
      return [];
  }
}

function surplusArgument({ statement, block }: BoundStatement): Problem[] {
  const { parameters = [] } = block;
  const extra = statement.args[parameters.length];
  if (!extra || !isKnown(extra) || !(block.isComplete || block.app === "ash")) return [];
  // One list after the arguments holds the options.
  if (extra.kind === "list" && statement.args.length === parameters.length + 1) return [];
  const signature = listOf(parameters.map(({ name }) => code(name)));
  const message = `${code(statement.name)} takes ${signature && `${signature}, and then `}only options.`;
  // A newer Ash may take a further argument.
  return [{ at: extra.at, severity: block.isComplete ? undefined : "warning", message }];
}

/** Reports faults in the form of a statement, such as a surplus argument or an option that is set twice. */
export function formProblems(project: Project, bound: BoundStatement): Problem[] {
  const { statement, block, given } = bound;
  const { parameters } = block;
  const lines = statement.body
    .filter(
      ({ name, args }) => args.length !== 1 && block.options.has(name) && !block.blocks.has(name),
    )
    .filter(({ body }) => body.length === 0)
    .map(({ name, nameAt: at }) => ({ at, message: `${code(name)} takes one value.` }));
  if (!parameters) return [...lines, ...refusedParts(project, bound)];

  const inBlock = given
    .filter(
      ({ name, form }) => form === "line" && block.options.has(name) && !block.blocks.has(name),
    )
    .flatMap((set) => {
      const { name, at } = set.key;
      if (byName(parameters, name)?.optional === false)
        return {
          at,
          message: `${code(name)} is an argument of ${code(statement.name)}, and cannot stand in its block.`,
        };
      return byName(given, name) !== set ? { at, message: `${code(name)} is set twice.` } : [];
    });
  return [
    ...lines,
    ...inBlock,
    ...surplusArgument(bound),
    ...bothInlineAndBlock(project, bound),
    ...refusedParts(project, bound),
  ];
}
