/** Who may run an action or see a field, as data and as a sentence. */
import { unique } from "../collections";
import type { Unknown } from "../elixir/term";
import type { Endpoint } from "../introspection/actions";
import { queryForBy } from "../memo";
import type { Action } from "../model/model";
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
  type Target,
} from "./requirement";
import { code, whenPhrases, type Phrase } from "./sentence";

export interface Access {
  /** `anyone` includes a caller with no actor, and `actors` is every caller who has one. */
  level: "anyone" | "actors" | "conditional" | "nobody";
  /** What must hold, without the checks that make no difference. */
  requirement: Requirement;
  /** The policies that can apply, in order. */
  policies: Policy[];
  /** The custom checks, and unreadable parts, that can change the answer. */
  dependsOn: string[];
  /** Reasons why there may be more policies. */
  doubts: Unknown[];
  /** Markdown, in which all of the user's text is in code spans. */
  sentence: string;
  /** The sentence in pieces, so that each check can lead to its line. */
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
  // Leaving out one check can make another needless that was looked at before it.
  return variablesIn(kept).length < variablesIn(requirement).length ? simplified(kept) : kept;
}

interface Wording {
  /** "run it" or "see it". */
  act: string;
  /** Why it is open to anyone, or to nobody, where no policy says so. */
  reason?: string | undefined;
}

function describe(asked: Requirement, policies: Policy[], doubts: Unknown[], wording: Wording) {
  const requirement = simplified(asked);
  const meaning = meaningOf(requirement);
  const unknowns = variablesIn(requirement).filter(isUnknown);
  const dependsOn = unique(unknowns.map(nameOf));
  let level: Access["level"] = areEquivalent(meaning, HAS_ACTOR) ? "actors" : "conditional";
  if (typeof requirement === "boolean") level = requirement ? "anyone" : "nobody";

  const who = { anyone: "Anyone", actors: "Any actor", nobody: "Nobody" };
  const phrases: Phrase[] =
    level === "conditional"
      ? [{ text: "Allowed " }, ...whenPhrases(requirement), { text: "." }]
      : [
          {
            text: `${who[level]} may ${wording.act}${wording.reason ? `: ${wording.reason}` : ""}.`,
          },
        ];
  const add = (text: string) => phrases.push({ text: ` ${text}` });
  if (level === "conditional" && implies(not(HAS_ACTOR), meaning))
    add("A caller with no actor passes.");
  const shown = (check: Check) => (check.kind === "custom" ? code(check.name) : check.source);
  if (unknowns.length > 0) add(`The answer depends on ${unique(unknowns.map(shown)).join(", ")}.`);
  if (doubts[0]) {
    add("There may be more policies: ");
    const { extension, reason, at } = doubts[0];
    phrases.push({ text: extension ? `${extension} can add some` : reason, at }, { text: "." });
  }
  const sentence = phrases.map(({ text }) => text).join("");
  return { level, requirement, policies, dependsOn, doubts, sentence, phrases } satisfies Access;
}

function actionAccess(project: Project, target: Target, asked: Requirement, more: Policy[] = []) {
  const { hasAuthorizer, otherAuthorizers, actions, doubts } = authorizationOf(
    project,
    target.resource.name,
  );
  const policies = policiesFor(project, target);
  let reason;
  if (!hasAuthorizer && otherAuthorizers.length === 0) reason = "the resource has no authorizer";
  if (hasAuthorizer && policies.length === 0 && !actions.unread) reason = "no policy applies";
  return describe(asked, unique([...policies, ...more]), doubts, { act: "run it", reason });
}

/** Who may run each action of a resource, in the order in which they are declared. */
export const accessTable = queryForBy(
  (project: Project, name): { action: Action; access: Access }[] => {
    const resource = project.resource(name);
    const row = (target: Target) => ({ action: target.action, access: accessOf(project, target) });
    return resource ? resource.actions.map((action) => row({ resource, action })) : [];
  },
);

/** Who may run an action, by any route. For a read, it is also which records they get. */
export function accessOf(project: Project, target: Target): Access {
  return actionAccess(project, target, requirementFor(project, target));
}

/** Who may call an RPC action. An update or destroy must also be able to read its record. */
export function rpcAccessOf(project: Project, endpoint: Endpoint): Access {
  const { own, lookup } = rpcRequirements(project, endpoint);
  const read = lookupOf(endpoint);
  return actionAccess(project, endpoint, all(own, lookup), read && policiesFor(project, read));
}

/** Who sees a public field in the result of an action, by its field policies. */
export function fieldAccessOf(project: Project, target: Target, field: string): Access {
  const { resource } = target;
  const authorization = authorizationOf(project, resource.name);
  const list = policiesOfField(authorization, resource, field);
  const asked = !list || forAction(target, requirementOf(list));
  return describe(asked, list?.policies ?? [], authorization.doubts, { act: "see it" });
}

export type AccessChange = "same" | "wider" | "narrower" | "changed";

/** `changed` lets some callers in and keeps others out, or cannot be proved to do only one. */
export function compareAccess(before: Access, after: Access): AccessChange {
  const meaning = ({ requirement }: Access) => meaningOf(requirement, { splitsExpressions: true });
  const [old, now] = [meaning(before), meaning(after)];
  const [keepsAll, addsNone] = [implies(old, now), implies(now, old)];
  if (keepsAll) return addsNone ? "same" : "wider";
  return addsNone ? "narrower" : "changed";
}
