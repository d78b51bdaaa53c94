/** Who may run an action or see a field, as data and as a sentence. */
import { unique } from "../collections";
import type { Unknown } from "../elixir/term";
import type { Endpoint } from "../introspection/actions";
import { queryForBy } from "../memo";
import type { Project } from "../model/project";
import { lookupOf, policiesFor, requirementFor, rpcRequirements } from "./for-action";
import {
  all,
  areEquivalent,
  assign,
  implies,
  mayHold,
  mustHold,
  not,
  variablesIn,
} from "./formula";
import { HAS_ACTOR, meaningOf } from "./meaning";
import { isUnknown, nameOf, type Check, type Policy } from "./policy";
import { authorizationOf } from "./read";
import {
  forAction,
  policiesOfField,
  requirementOf,
  type Requirement,
  type ActionTarget,
} from "./requirement";
import { codeSpan, whenPhrases, type Phrase } from "./sentence";

export interface Access {
  /** `anyone` includes a caller with no actor, and `actors` is every caller who has one. */
  level: "anyone" | "actors" | "conditional" | "nobody";
  /** The requirement, without the checks that make no difference. */
  requirement: Requirement;
  /** The policies that can apply, in order. */
  policies: Policy[];
  /** The custom checks, and unreadable parts, that can change the answer. */
  dependsOn: string[];
  /** Reasons why there may be more policies. */
  doubts: Unknown[];
  /** Markdown, in which all of the user's text is in code spans. */
  sentence: string;
  /** The sentence in pieces, so that each check can link to its line. */
  phrases: Phrase[];
}

/** A requirement with one occurrence of a check taken as true or false. */
function without(requirement: Requirement, occurrence: number, value: boolean): Requirement {
  let position = 0;
  return assign(requirement, () => (position++ === occurrence ? value : undefined));
}

/** Leaves out each occurrence of a check that makes no difference, from the last to the first. */
function simplified(requirement: Requirement): Requirement {
  const meaning = meaningOf(requirement);
  if (mustHold(meaning)) return true;
  if (!mayHold(meaning)) return false;
  let kept = requirement;
  for (let index = variablesIn(kept).length - 1; index >= 0; index--)
    kept =
      [without(kept, index, true), without(kept, index, false)].find((shorter) =>
        areEquivalent(meaningOf(shorter), meaning),
      ) ?? kept;
  // Dropping a check can make an already visited check needless, so the pass repeats.
  return variablesIn(kept).length < variablesIn(requirement).length ? simplified(kept) : kept;
}

/** `reason` says why anyone or nobody has access, if no policy is the cause. */
function describe(
  asked: Requirement,
  policies: Policy[],
  doubts: Unknown[],
  act: "run it" | "see it",
  reason?: string,
) {
  const requirement = simplified(asked);
  const meaning = meaningOf(requirement);
  const unknowns = variablesIn(requirement).filter(isUnknown);
  const dependsOn = unique(unknowns.map(nameOf));
  let level: Access["level"] = areEquivalent(meaning, HAS_ACTOR) ? "actors" : "conditional";
  if (typeof requirement === "boolean") level = requirement ? "anyone" : "nobody";

  const who = { anyone: "Anyone", actors: "Any actor", nobody: "Nobody" };
  const why = reason ? `: ${reason}` : "";
  const phrases: Phrase[] =
    level === "conditional"
      ? [{ text: "Allowed " }, ...whenPhrases(requirement), { text: "." }]
      : [{ text: `${who[level]} may ${act}${why}.` }];
  const add = (text: string) => phrases.push({ text: ` ${text}` });
  if (level === "conditional" && implies(not(HAS_ACTOR), meaning))
    add("A caller with no actor passes.");
  const shown = (check: Check) => (check.kind === "custom" ? codeSpan(check.name) : check.source);
  if (unknowns.length > 0) add(`The answer depends on ${unique(unknowns.map(shown)).join(", ")}.`);
  if (doubts[0]) {
    add("There may be more policies: ");
    const { extension, reason: doubt, at } = doubts[0];
    phrases.push({ text: extension ? `${extension} can add some` : doubt, at }, { text: "." });
  }
  const sentence = phrases.map(({ text }) => text).join("");
  return { level, requirement, policies, dependsOn, doubts, sentence, phrases } satisfies Access;
}

function actionAccess(
  project: Project,
  target: ActionTarget,
  asked: Requirement,
  more: Policy[] = [],
) {
  const { name } = target.resource;
  const { hasAuthorizer, otherAuthorizers, actions, doubts } = authorizationOf(project, name);
  const policies = policiesFor(project, target);
  let reason;
  if (!hasAuthorizer && otherAuthorizers.length === 0) reason = "the resource has no authorizer";
  if (hasAuthorizer && policies.length === 0 && !actions.unread) reason = "no policy applies";
  return describe(asked, unique([...policies, ...more]), doubts, "run it", reason);
}

/** Who may run each action of a resource, in the order in which they are declared. */
export const accessTable = queryForBy((project: Project, name) => {
  const resource = project.resource(name);
  if (!resource) return [];
  return resource.actions.map((action) => ({
    action,
    access: accessOf(project, { resource, action }),
  }));
});

/** Who may run an action, through RPC or otherwise. For a read, the requirement also filters the records. */
export function accessOf(project: Project, target: ActionTarget): Access {
  return actionAccess(project, target, requirementFor(project, target));
}

/** Who may call an RPC action. An update or destroy must also be able to read its record. */
export function rpcAccessOf(project: Project, endpoint: Endpoint): Access {
  const { own, lookup } = rpcRequirements(project, endpoint);
  const read = lookupOf(endpoint);
  return actionAccess(project, endpoint, all(own, lookup), read && policiesFor(project, read));
}

/** Who sees a public field in the result of an action, by its field policies. */
export function fieldAccessOf(project: Project, target: ActionTarget, field: string): Access {
  const { resource } = target;
  const authorization = authorizationOf(project, resource.name);
  const list = policiesOfField(authorization, resource, field);
  const asked = !list || forAction(target, requirementOf(list));
  return describe(asked, list?.policies ?? [], authorization.doubts, "see it");
}

export type AccessDirection = "same" | "wider" | "narrower" | "changed";

/** `changed` lets some callers in and keeps others out, or cannot be proved to do only one. */
export function compareAccess(before: Access, after: Access): AccessDirection {
  const meaning = ({ requirement }: Access) => meaningOf(requirement, { splitsExpressions: true });
  const [old, now] = [meaning(before), meaning(after)];
  const [keepsAll, addsNone] = [implies(old, now), implies(now, old)];
  if (keepsAll) return addsNone ? "same" : "wider";
  return addsNone ? "narrower" : "changed";
}
