/** The requirement of one action, with the checks that depend only on the action filled in. */
import { atomOf } from "../elixir/term";
import type { Endpoint } from "../introspection/actions";
import { optionOf } from "../model/options";
import { primaryAction } from "../model/primary-action";
import type { Project } from "../model/project";
import { alwaysNeedsRecord } from "./expression";
import { all, any, assign, is, mayHold, regardlessOf, variablesIn } from "./formula";
import { meaningOf, needsActor } from "./meaning";
import type { Check, Policy } from "./policy";
import { authorizationOf } from "./read";
import {
  actionRequirement,
  applies,
  canCheckRecord,
  forAction,
  type Requirement,
  type ActionTarget,
} from "./requirement";

function needsRecord(check: Check): boolean {
  if (check.kind === "expression") return alwaysNeedsRecord(check.expression);
  return check.kind === "relates_to_actor";
}

/** The requirement of one action, before it is simplified. */
export function requirementFor(project: Project, target: ActionTarget): Requirement {
  const authorization = authorizationOf(project, target.resource.name);
  const asked = forAction(target, actionRequirement(authorization));
  const isUnanswerable = (check: Check) =>
    (check.isStrict || !canCheckRecord(target)) && needsRecord(check);
  return withoutAnswers(asked, isUnanswerable);
}

/**
 * A request must pass for both answers of a check that Ash cannot answer. Without an actor, a check
 * that needs one is known to be false.
 */
function withoutAnswers(asked: Requirement, isUnanswerable: (check: Check) => boolean) {
  const withActor = regardlessOf(asked, isUnanswerable);
  const settled = variablesIn(asked).filter((check) => isUnanswerable(check) && needsActor(check));
  const [first] = settled;
  if (!first) return withActor;
  const anonymous = assign(asked, (check) => (settled.includes(check) ? false : undefined));
  const source = "actor_absent()";
  const absent = is<Check>({
    kind: "actor_absent",
    source,
    key: source,
    isStrict: false,
    at: first.at,
  });
  return any(withActor, all(absent, regardlessOf(anonymous, isUnanswerable)));
}

/** The policies whose conditions an action can meet. */
export function policiesFor(project: Project, target: ActionTarget): Policy[] {
  const { policies } = authorizationOf(project, target.resource.name).actions;
  return policies.filter((policy) => mayHold(meaningOf(forAction(target, applies(policy)))));
}

/** An RPC request is not a library's own call, and does not come through a relationship. */
function overRpc(project: Project, target: ActionTarget): Requirement {
  const isInternal = (check: Check) =>
    check.kind === "accessing_from" ||
    check.kind === "just_created" ||
    (check.kind === "context" && check.library !== undefined);
  return assign(requirementFor(project, target), (one) => (isInternal(one) ? false : undefined));
}

/** The read by which an RPC update or destroy finds its record. */
export function lookupOf({ rpc, resource, action }: Endpoint): ActionTarget | undefined {
  const isWrite = action.type === "update" || action.type === "destroy";
  const name = rpc.readAction?.name ?? atomOf(optionOf(action, "atomic_upgrade_with"))?.name;
  const read = primaryAction(resource, "read", name);
  return isWrite && read ? { resource, action: read } : undefined;
}

/** The requirements of an RPC request: that of its action, and that of the read which finds its record. */
export function rpcRequirements(project: Project, endpoint: Endpoint) {
  const lookup = lookupOf(endpoint);
  return { own: overRpc(project, endpoint), lookup: !lookup || overRpc(project, lookup) };
}
