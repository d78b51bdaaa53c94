/** Changes to who may run an action or see a field. */
import { byName, isPresent } from "../collections";
import { contractsByName } from "../contract/contract";
import type { Span } from "../elixir/span";
import { isKnown } from "../elixir/term";
import type { Domain, Field, Resource } from "../model/model";
import { optionOf, sectionOf } from "../model/options";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import {
  accessOf,
  compareAccess,
  fieldAccessOf,
  rpcAccessOf,
  type Access,
} from "../policies/access";
import { lookupOf } from "../policies/for-action";
import { headingOf, type Policy } from "../policies/policy";
import { authorizationOf } from "../policies/read";
import type { ActionTarget } from "../policies/requirement";
import { code } from "../prose";
import { SIDES } from "../sides/index";
import { partId } from "./parts";
import type { WebApiPair } from "./web/index";

export interface AccessChange {
  /** `changed` lets some actors in and keeps others out, or cannot be proved to do only one. */
  direction: "wider" | "narrower" | "changed";
  kind: "action" | "field" | "endpoint" | "domain";
  /** Such as `Lend.Loan.bring_back`, or an endpoint by the name that its clients use. */
  subject: string;
  message: string;
  /** Who was allowed, and who is now. Both are Markdown. */
  before?: string;
  after?: string;
  at: Span;
}

const WHO = { wider: "more actors", narrower: "fewer actors", changed: "other actors" };

const policyText = (policy: Policy) =>
  [headingOf(policy), ...policy.clauses.map(({ word, check }) => word + check.source)].join();

function difference(before: Access, after: Access, act: string, declaredAt: Span) {
  // Equal sentences count as no change, since unreadable checks are numbered and a new check shifts
  // the numbers.
  const direction = before.sentence === after.sentence ? "same" : compareAccess(before, after);
  if (direction === "same") return undefined;
  const known = before.policies.map(policyText);
  const edited = after.policies.find((policy) => !known.includes(policyText(policy)));
  return {
    direction,
    message: `${WHO[direction]} may ${act}`,
    before: before.sentence,
    after: after.sentence,
    at: edited?.nameAt ?? declaredAt,
  };
}

/** One action in the old and the new version. */
type ActionPair = Record<"before" | "after", ActionTarget>;

class AccessComparer {
  constructor(
    private readonly old: Project,
    private readonly now: Project,
  ) {}

  resource(was: Resource, is: Resource): AccessChange[] {
    const targets = is.actions.flatMap((action): ActionPair[] => {
      const old = byName(was.actions, action.name);
      if (!old) return [];
      return [{ before: { resource: was, action: old }, after: { resource: is, action } }];
    });
    const actions = targets.flatMap(({ before, after }): AccessChange[] => {
      const { name, nameAt } = after.action;
      const [old, now] = [accessOf(this.old, before), accessOf(this.now, after)];
      const change = difference(old, now, "run it", nameAt);
      return change ? [{ kind: "action", subject: `${is.name}.${name}`, ...change }] : [];
    });
    const hasFieldPolicies = [this.old, this.now].some((project) => {
      const { policies, unread } = authorizationOf(project, is.name).fields;
      return policies.length > 0 || unread;
    });
    const withRecords = targets.filter(({ after }) => after.action.type !== "action");
    const fields = is.fields.flatMap((field): AccessChange[] => {
      const before = byName(was.fields, field.name);
      const change = before && this.#field(before, field, hasFieldPolicies ? withRecords : []);
      return change ? [{ kind: "field", subject: `${is.name}.${field.name}`, ...change }] : [];
    });
    return [...actions, ...fields];
  }

  #field(was: Field, is: Field, targets: ActionPair[]) {
    const { name, nameAt: at } = is;
    const written = [was, is].map((field) => optionOf(field, "public?")).filter(isPresent);
    if (!written.every(isKnown)) return undefined;
    if (was.public !== is.public)
      return is.public
        ? { direction: "wider" as const, message: "the field became public", at }
        : { direction: "narrower" as const, message: "the field is no longer public", at };
    if (!is.public || is.kind === "relationship") return undefined;
    // A field policy may have a condition on the action, so each action's result is compared.
    const changes = targets.flatMap(({ before, after }) => {
      const old = fieldAccessOf(this.old, before, name);
      const now = fieldAccessOf(this.now, after, name);
      const change = difference(old, now, "see it", at);
      return change ? { ...change, action: after.action.name } : [];
    });
    const [first] = changes;
    if (!first) return undefined;
    const { action, ...change } = changes.find((one) => one.direction !== "narrower") ?? first;
    const isEverywhere =
      changes.length === targets.length &&
      changes.every((one) => one.direction === change.direction);
    return isEverywhere
      ? change
      : { ...change, message: `${change.message} through ${code(action)}` };
  }

  /**
   * Only an endpoint that runs other actions than before is compared. Changes to the actions are
   * listed already.
   */
  rpcActions(): AccessChange[] {
    return SIDES.flatMap((side) =>
      [...contractsByName(this.now, side)].flatMap(([name, is]): AccessChange[] => {
        const was = contractsByName(this.old, side).get(name);
        const subject = clientNames(this.now, side).functionName(name);
        const runs = (one: typeof is) => `${nameOf(one)} ${lookupOf(one)?.action.name ?? ""}`;
        if (!was || runs(was) === runs(is)) return [];
        const [before, after] = [rpcAccessOf(this.old, was), rpcAccessOf(this.now, is)];
        const change = difference(before, after, "call it", is.rpc.nameAt);
        return change ? [{ kind: "endpoint", subject, ...change, at: is.rpc.nameAt }] : [];
      }),
    );
  }

  webOperations({ before, after }: WebApiPair): AccessChange[] {
    const earlier = new Map(before.operations.map((one) => [partId(one.part), one]));
    return after.operations.flatMap(({ part, resource, action }): AccessChange[] => {
      const was = earlier.get(partId(part));
      if (!was?.resource || !was.action || !resource || !action) return [];
      const old = { resource: was.resource, action: was.action };
      const now = { resource, action };
      if (nameOf(old) === nameOf(now)) return [];
      const at = part.origin.nameAt;
      const change = difference(accessOf(this.old, old), accessOf(this.now, now), "call it", at);
      return change ? [{ kind: "endpoint", subject: part.key, ...change, at }] : [];
    });
  }
}

const nameOf = ({ resource, action }: ActionTarget) => `${resource.name}.${action.name}`;

/** The options of a domain that bear on all of its actions. The values go from strict to lax. */
const DOMAIN_SWITCHES = [
  {
    section: "authorization",
    option: "authorize",
    values: ["always", "by_default", "when_requested"],
    byDefault: "by_default",
  },
  {
    section: "authorization",
    option: "require_actor?",
    values: ["true", "false"],
    byDefault: "false",
  },
  { section: "json_api", option: "authorize?", values: ["true", "false"], byDefault: "true" },
  { section: "graphql", option: "authorize?", values: ["true", "false"], byDefault: "true" },
];

function domainChanges(was: Domain, is: Domain): AccessChange[] {
  return DOMAIN_SWITCHES.flatMap(({ section, option, values, byDefault }): AccessChange[] => {
    const terms = [was, is].map((domain) => sectionOf(domain, section)?.term(option));
    const [before = "", after = ""] = terms.map((term) =>
      term ? (term.kind === "atom" ? term.name : undefined) : byDefault,
    );
    if (before === after || !values.includes(before) || !values.includes(after)) return [];
    return [
      {
        kind: "domain",
        subject: is.name,
        direction: values.indexOf(after) > values.indexOf(before) ? "wider" : "narrower",
        message: `${code(option)} in ${code(section)} changed from ${code(before)} to ${code(after)}`,
        at: terms[1]?.at ?? is.nameAt,
      },
    ];
  });
}

/** Only declarations that both versions have are compared, since a new action has no earlier access. */
export function accessChanges(old: Project, now: Project, webApis: WebApiPair[]): AccessChange[] {
  const comparer = new AccessComparer(old, now);
  const inBoth = <T>(
    names: string[],
    read: (project: Project, name: string) => T | undefined,
    compare: (was: T, is: T) => AccessChange[],
  ) =>
    names.flatMap((name) => {
      const [was, is] = [read(old, name), read(now, name)];
      return was && is ? compare(was, is) : [];
    });
  return [
    ...inBoth(now.domainNames(), (project, name) => project.domain(name), domainChanges),
    ...inBoth(
      now.resourceNames(),
      (project, name) => project.resource(name),
      (was, is) => comparer.resource(was, is),
    ),
    ...comparer.rpcActions(),
    ...webApis.flatMap((pair) => comparer.webOperations(pair)),
  ];
}
