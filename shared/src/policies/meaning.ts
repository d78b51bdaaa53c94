/** The logical ties between checks. For example, an actor with one role is present, and has no other role. */
import { showTerm, textOf, type Term } from "../elixir/term";
import {
  actorComparison,
  argumentsOf,
  isScalar,
  mentionsActor,
  showExpression,
  unwrapped,
} from "./expression";
import { all, any, implies, is, not, substitute, type Formula, type Variable } from "./formula";
import type { Check } from "./policy";
import type { Requirement } from "./requirement";

export type Meaning = Formula<Variable>;

export const HAS_ACTOR: Meaning = is({ key: "actor" });

const oneOf = (group: string, values: string[]): Meaning =>
  any(...values.map((value) => is({ key: `${group} = ${value}`, group })));

/** Ash compares an atom and a string by their text. */
const actorHas = (attribute: string, values: Term[]) =>
  oneOf(
    `actor.${attribute}`,
    values.map((value) => textOf(value) ?? showTerm(value)),
  );

function expressionMeaning(term: Term, key: string, splits: boolean): Meaning {
  const comparison = actorComparison(term);
  if (comparison) return actorHas(comparison.attribute, comparison.values);
  const split = (operator: string) =>
    argumentsOf(splits ? term : undefined, operator)
      ?.map(unwrapped)
      .map((part) => expressionMeaning(part, `expr(${showExpression(part)})`, true));
  const [both, either] = [split("and"), split("or")];
  return both ? all(...both) : either ? any(...either) : is({ key });
}

function checkMeaning(check: Check, splitsExpressions: boolean): Meaning {
  const itself = is({ key: check.key });
  switch (check.kind) {
    case "constant":
      return check.value;
    case "action":
    case "action_type":
    case "resource":
      return oneOf(check.kind, check.names);
    case "actor_present":
      return HAS_ACTOR;
    case "actor_absent":
      return not(HAS_ACTOR);
    case "actor_attribute":
      return all(
        HAS_ACTOR,
        isScalar(check.value) ? actorHas(check.attribute.name, [check.value]) : itself,
      );
    case "relates_to_actor":
    case "relating_to_actor":
      return all(HAS_ACTOR, itself);
    case "expression": {
      const { expression, key, source } = check;
      return all(
        !mentionsActor(expression) || HAS_ACTOR,
        expressionMeaning(expression, key, splitsExpressions && key === source),
      );
    }
    default:
      return itself;
  }
}

/**
 * Rewrites a requirement over independent facts. Splitting `a or b` inside an expression proves
 * more, but ignores that `a` may be null, so only the comparison of two versions sets
 * `splitsExpressions`.
 */
export function meaningOf(requirement: Requirement, { splitsExpressions = false } = {}): Meaning {
  return substitute(requirement, (check) => checkMeaning(check, splitsExpressions));
}

/** Whether a check is false when there is no actor. */
export const needsActor = (check: Check) => implies(checkMeaning(check, false), HAS_ACTOR);
