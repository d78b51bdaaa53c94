/** How Ash combines checks into policies, and policies into one requirement. */
import { findAttribute } from "../introspection/fields";
import type { Action, Resource } from "../model/model";
import { all, any, assign, is, not, type Formula } from "./formula";
import type { Authorization, Check, Clause, Policy, PolicyList } from "./policy";

export type Requirement = Formula<Check>;

export const decides = ({ check, decidesOn }: Clause): Requirement => is(check, decidesOn);

export const applies = ({ conditions }: Policy): Requirement =>
  all(...conditions.map((check) => is(check)));

/** The first clause that decides wins. If none does, the policy fails. */
export function passes({ clauses, unreadBody }: Policy): Requirement {
  if (unreadBody) return is(unreadBody);
  return clauses.reduceRight<Requirement>(
    (rest, clause) =>
      clause.authorizes ? any(decides(clause), rest) : all(not(decides(clause)), rest),
    false,
  );
}

/** Every policy that applies must pass, and at least one must apply. A passing bypass skips the later policies. */
export function requirementOf({ policies, unread }: PolicyList): Requirement {
  if (unread) return is(unread);
  return policies.reduceRight(
    (rest, policy) =>
      policy.isBypass
        ? any(all(applies(policy), passes(policy)), rest)
        : all(any(not(applies(policy)), passes(policy)), rest),
    any(...policies.filter(({ isBypass }) => !isBypass).map(applies)),
  );
}

export interface ActionTarget {
  resource: Resource;
  action: Action;
}

/** The answer of a check that depends only on the action, such as `action_type(:read)`. Otherwise `undefined`. */
export function answerFor({ resource, action }: ActionTarget, check: Check): boolean | undefined {
  const hasChangeset = action.type !== "read" && action.type !== "action";
  switch (check.kind) {
    case "constant":
      return check.value;
    case "action":
      return check.names.includes(action.name);
    case "action_type":
      return check.names.includes(action.type);
    case "resource":
      return check.names.includes(resource.name);
    case "private_action":
      return !action.public;
    case "changing_attributes":
      if (action.type === "create" && check.changes.some(({ from }) => from)) return false;
      return hasChangeset ? undefined : false;
    case "changing_relationships":
    case "relating_to_actor":
      return hasChangeset ? undefined : false;
    case "filtering_on":
      return action.type === "read" ? undefined : false;
    case "accessing_from":
    case "selecting":
    case "loading":
      return action.type === "action" ? false : undefined;
    default:
      return undefined;
  }
}

export const forAction = (target: ActionTarget, requirement: Requirement): Requirement =>
  assign(requirement, (check) => answerFor(target, check));

/** The requirement of all of a resource's authorizers, before an action is filled in. */
export function actionRequirement(authorization: Authorization): Requirement {
  const { hasAuthorizer, actions, otherAuthorizers } = authorization;
  return all(!hasAuthorizer || requirementOf(actions), ...otherAuthorizers.map((one) => is(one)));
}

/** The field policies that guard a field, or `undefined` if it is always visible. */
export function policiesOfField(
  { fields: { policies, unread } }: Authorization,
  resource: Resource,
  name: string,
): PolicyList | undefined {
  if ((policies.length === 0 && !unread) || findAttribute(resource, name)?.primaryKey)
    return undefined;
  const covers = ({ fields = [] }: Policy) => fields.includes(name) || fields.includes("*");
  return { policies: policies.filter(covers), unread };
}

/** Ash can check a created record only inside a transaction, which ETS lacks. A generic action has no record. */
export function canCheckRecord({ resource, action }: ActionTarget): boolean {
  if (action.type !== "create") return action.type !== "action";
  return ![undefined, "Ash.DataLayer.Ets", "Ash.DataLayer.Simple"].includes(resource.dataLayer);
}
