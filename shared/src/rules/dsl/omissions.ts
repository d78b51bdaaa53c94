import { byName } from "../../collections";
import type { Block } from "../../dsl/schema";
import { atomOf, isTruthy } from "../../elixir/term";
import { perOwner } from "../../memo";
import type { Project } from "../../model/project";
import type { BoundStatement } from "../../references/sites/site";
import { isClientBlock } from "../../references/sites/statements";
import type { Problem } from "../rule";
import { code, listOf } from "../support/wording";

/** What Ash demands of some entities beyond their required options, such as a check in a policy. */
function furtherNeed({ statement, block, given }: BoundStatement): Omit<Problem, "at"> | undefined {
  const has = (name: string) => byName(given, name) !== undefined;
  const mayBeOn = (name: string) =>
    given.some((one) => one.name === name && isTruthy(one.value) !== false);
  const says = (what: string) => ({ message: `${code(statement.name)} needs ${what}.` });
  if (block.app !== "ash") return undefined;
  const isPolicy = block.blocks.has("authorize_if");
  if (isPolicy && !statement.body.some(({ name }) => block.blocks.has(name)))
    return says("at least one check, such as `authorize_if`");
  const [lacking] =
    block.parameters?.filter(({ optional }) => !optional).slice(statement.args.length) ?? [];
  const isBare = !statement.inline && statement.body.length === 0;
  if (lacking && isBare && block.parent?.name !== "aggregates") return says(code(lacking.name));
  if (block.name === "many_to_many" && !has("through") && !has("join_relationship"))
    return says("`through`, to name its join resource");
  if (block.name === "pagination" && !mayBeOn("offset?") && !mayBeOn("keyset?"))
    return says("`offset?: true` or `keyset?: true`");
  const strategy = block.name === "multitenancy" && atomOf(byName(given, "strategy")?.value)?.name;
  return strategy === "attribute" && !has("attribute")
    ? { ...says("`attribute`, for this strategy"), severity: "warning" }
    : undefined;
}

const requiredOptions = perOwner((block: Block) =>
  [...block.options.values()].filter(({ required }) => required),
);

/** Reports the required arguments and options that a statement lacks. */
export function omissions(project: Project, module: string, bound: BoundStatement): Problem[] {
  const { statement, block, given } = bound;
  const dsl = project.dsl(module);
  if (!dsl || dsl.mayDeclareMore || statement.gaps.length > 0 || isClientBlock(block)) return [];
  if (dsl.misspellings.some(({ isCorrected }) => !isCorrected)) return [];
  if (!block.parameters) {
    // A section may be written in several parts, and another part may set the option.
    const parts = dsl.module.sections.filter(({ name }) => name === topSectionOf(block).name);
    if (parts.length > 1 || dsl.module.gaps.length > 0) return [];
  }
  const isArgument = (name: string) => byName(block.parameters, name);
  const missing = requiredOptions(block)
    .filter(({ name }) => !byName(given, name) && !byName(statement.body, name))
    // The name of an authentication strategy has a default, though its schema calls it required.
    .filter(
      ({ name }) =>
        (block.isComplete || isArgument(name)) && !(name === "name" && isArgument(name)?.optional),
    )
    .map(({ name }) => code(name));
  const need =
    missing.length > 0
      ? { message: `${code(statement.name)} needs ${listOf(missing)}.` }
      : furtherNeed(bound);
  return need ? [{ at: statement.nameAt, ...need }] : [];
}

function topSectionOf(block: Block): Block {
  return block.parent?.parent ? topSectionOf(block.parent) : block;
}
