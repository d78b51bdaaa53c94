import { unique } from "../../collections";
import { clientFields, isValueField } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { all, areEquivalent, mayHold, not } from "../../policies/formula";
import { meaningOf, type Meaning } from "../../policies/meaning";
import { headingOf, type Policy } from "../../policies/policy";
import { authorizationOf } from "../../policies/read";
import {
  applies,
  forAction,
  passes,
  policiesOfField,
  requirementOf,
  type Requirement,
} from "../../policies/requirement";
import type { Problem, Rule } from "../rule";
import { code, listOf } from "../support/wording";
import { withPolicies } from "./support";

/** One action or field, with the policies that decide it. */
interface Guarded {
  name: string;
  policies: Policy[];
  meaning: (requirement: Requirement) => Meaning;
}

/** A gate applies to every action, or only forbids some actors. It is above a bypass on purpose. */
function isGate({ conditions, clauses }: Policy): boolean {
  const [last, others] = [clauses.at(-1), clauses.slice(0, -1)];
  const onlyForbids = last?.check.kind === "constant" && others.every((one) => !one.authorizes);
  return onlyForbids || conditions.every(({ kind }) => kind === "constant");
}

function isIdle(bypass: Policy, { policies, meaning }: Guarded): boolean {
  const of = (list: Policy[]) => meaning(requirementOf({ policies: list, unread: undefined }));
  return areEquivalent(of(policies), of(policies.filter((policy) => policy !== bypass)));
}

/** The module's own policies above a bypass that can refuse someone whom the bypass admits. */
function blockersOf(bypass: Policy, { policies, meaning }: Guarded): Policy[] {
  const admits = (policy: Policy) => all(applies(policy), passes(policy));
  const above = policies.slice(0, Math.max(0, policies.indexOf(bypass)));
  return above.filter((policy, index) => {
    if (policy.isBypass || policy.owner !== bypass.owner) return false;
    const excused = above.slice(0, index).filter(({ isBypass }) => isBypass);
    const fails = all(applies(policy), not(passes(policy)), ...excused.map(admits).map(not));
    return mayHold(meaning(all(admits(bypass), fails)));
  });
}

function problemsIn(policies: Policy[], guarded: () => Guarded[], isWhole: boolean): Problem[] {
  const firstPolicy = policies.findIndex(({ isBypass }) => !isBypass);
  const late = policies.filter(({ isBypass }, index) => isBypass && index > firstPolicy);
  return (firstPolicy < 0 ? [] : late).flatMap((bypass) => {
    const units = guarded();
    const idle = units.filter((one) => isIdle(bypass, one));
    const isUseless = idle.length === units.length;
    const isLast = policies.slice(policies.indexOf(bypass)).every(({ isBypass }) => isBypass);
    const blocked = idle
      .map((one) => ({
        name: one.name,
        blockers: blockersOf(bypass, one).filter(
          (policy) => (isUseless && isLast) || !isGate(policy),
        ),
      }))
      .filter(({ blockers }) => blockers.length > 0);
    const blockers = unique(blocked.flatMap((one) => one.blockers));
    if (!blockers[0]) return [];
    const where = isUseless ? "" : ` on ${listOf(blocked.map(({ name }) => code(name)))}`;
    return {
      at: bypass.nameAt,
      severity: isUseless && isWhole ? undefined : "information",
      message: `This bypass has no effect${where}. It excuses only the policies below it, so ${code(headingOf(blockers[0]))} above it must still pass.`,
      related: blockers.map(({ nameAt }) => ({ at: nameAt, message: "This is not bypassed." })),
    };
  });
}

function lateBypasses(resource: Resource, project: Project): Problem[] {
  const authorization = authorizationOf(project, resource.name);
  const { actions, fields, doubts } = authorization;
  const isWhole = doubts.length === 0;
  const byAction = () =>
    resource.actions.map((action) => ({
      name: action.name,
      policies: actions.policies,
      meaning: (asked: Requirement) => meaningOf(forAction({ resource, action }, asked)),
    }));
  const byField = () =>
    clientFields(resource)
      .filter(isValueField)
      .flatMap(({ name }) => {
        const policies = policiesOfField(authorization, resource, name)?.policies;
        return policies ? { name, policies, meaning: meaningOf } : [];
      });
  const own = actions.policies.filter(({ owner }) => owner === resource.name);
  return [
    ...(actions.unread ? [] : problemsIn(own, byAction, isWhole)),
    ...(fields.unread ? [] : problemsIn(fields.policies, byField, isWhole)),
  ];
}

export const lateBypass: Rule = {
  code: "late-bypass",
  severity: "warning",
  documentation: `A bypass excuses only the policies below it, and a policy above this one still refuses those whom it was to let in. It
is information where the bypass does work for other actions or fields.`,
  example: {
    ...withPolicies(
      `policy action_type(:read) do\n  authorize_if expr(id == ^actor(:id))\nend\n\nbypass actor_attribute_equals(:admin, true) do\n  authorize_if always()\nend`,
    ),
    remedy: "Move the bypass above the policy.",
  },
  resource: lateBypasses,
};
