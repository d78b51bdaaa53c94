import { entriesOf, keyword, type Term } from "../../elixir/term";
import { optionOf, sectionOf } from "../../model/options";
import { stepsOf } from "../../model/steps";
import type { ActionTarget } from "../../policies/requirement";
import type { Attempt } from "../execute/guard";
import type { Records } from "../execute/records";
import { cannotRun, compile } from "../expressions/compile";
import { evaluate } from "../expressions/evaluate";
import type { Hop } from "../expressions/expression";
import { dictionary } from "../json";
import type { Request } from "../parse/request";
import { isFields, type Fields, type Value } from "../values/value";

/** One action that is being authorized, with all that a check can ask about it. */
export interface PolicySubject extends ActionTarget {
  /** Absent for a read that takes no input, such as the read of a relationship. */
  attempt?: Attempt | undefined;
  /** The relationship by which the action is reached. */
  through?: Hop | undefined;
  /** Set for the action that the request names. */
  request?: Request | undefined;
  /** Set when the fields of a result are being authorized, and not the action. */
  isForFields?: boolean;
}

function merged(base: Fields, more: Fields): Fields {
  const entries = Object.entries(more).map(([key, value]) => {
    const old = base[key];
    return [key, isFields(old) && isFields(value) ? merged(old, value) : value] as const;
  });
  return dictionary<Value | undefined>([...Object.entries(base), ...entries]);
}

/** The Ash context of the query or changeset: the caller's context, merged with the DSL's. */
export function actionContext(records: Records, subject: PolicySubject, given: Fields): Fields {
  const { resource, action, through, attempt } = subject;
  const setBySteps = stepsOf(resource, action).map(({ does, options }) => {
    if (does.kind !== "call" || does.name !== "set_context") return undefined;
    return keyword(options, "where") ? cannotRun(does) : does.args[0];
  });
  const read = (term: Term) => {
    if (entriesOf(term).length === 0 && term.kind !== "map") return cannotRun(term);
    const scope = records.scope(undefined, { args: attempt?.args });
    return evaluate(compile(records.context, resource, term), scope);
  };
  return [
    sectionOf(resource, "resource")?.term("default_context"),
    through && optionOf(through.relationship, "relationship_context"),
    ...setBySteps,
  ]
    .map((term) => term && read(term))
    .filter(isFields)
    .reduce(merged, given);
}
