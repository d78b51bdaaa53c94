import { atomOf, booleanOf, keyword } from "../../elixir/term";
import type { Resource, ValueField } from "../../model/model";
import { optionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { Decision } from "../../policies/decision";
import { lookupOf } from "../../policies/for-action";
import type { PolicyList } from "../../policies/policy";
import { authorizationOf } from "../../policies/read";
import {
  actionRequirement,
  canCheckRecord,
  policiesOfField,
  requirementOf,
  type Requirement,
} from "../../policies/requirement";
import type { PolicyOutcome } from "../../policies/trace";
import { refuse } from "../errors";
import type { Attempt, Guard, RowTest } from "../execute/guard";
import type { Records } from "../execute/records";
import type { Hop } from "../expressions/expression";
import type { Handlers, HandlerCall } from "../handlers";
import type { Request } from "../parse/request";
import type { Fields } from "../values/value";
import { CheckAnswerer, type CheckEnvironment } from "./answers";
import type { PolicySubject } from "./subject";

/** One authorization that a request went through. */
export interface PolicyTrace {
  resource: string;
  action: string;
  /** `lookup` is the read by which an update or destroy finds its record. */
  purpose: "action" | "lookup" | "related" | "fields";
  /** The relationship, as `Resource.name`, by which the resource was reached. */
  through: string | undefined;
  /** The fields that a field policy guarded. */
  fields: string[];
  /** `filtered` let only some records through, or showed the fields of only some. */
  verdict: "allowed" | "filtered" | "forbidden";
  /** Absent when no record had to be looked at. */
  records: { allowed: number; refused: number } | undefined;
  /** The checks that only Elixir can answer, and that could have changed the verdict. */
  dependsOn: string[];
  /** Empty if no policy applied, which forbids. */
  policies: PolicyOutcome[];
}

interface TracedDecision {
  subject: PolicySubject;
  purpose: PolicyTrace["purpose"];
  decision: Decision<Fields>;
  fields: Set<string>;
  isForbidden: boolean;
}

const EVERY_ROW: RowTest = () => true;
const NO_ROW: RowTest = () => false;

const rowTestOf = (entry: TracedDecision | undefined): RowTest =>
  entry ? (row) => entry.decision.allows(row) : EVERY_ROW;

const nameOf = (hop: Hop | undefined) => hop && `${hop.from.name}.${hop.relationship.name}`;

/** Enforces policies on one request, as `Ash.Policy.Authorizer` does. */
export class Authorizer implements Guard {
  readonly #environment: CheckEnvironment;
  readonly #entries: TracedDecision[] = [];
  /** Related reads and field policies are decided once for all records. */
  readonly #shared = new Map<string, TracedDecision | undefined>();
  #root: PolicySubject | undefined;

  /** `records` must have no guard, since a check sees every record. */
  constructor(
    private readonly records: Records,
    private readonly request: Request,
    handlers: Handlers,
    call: HandlerCall,
    context: Fields,
  ) {
    const config = records.context.project.setting("ash", "policies");
    this.#environment = {
      records,
      context,
      isQuiet: booleanOf(keyword(config, "no_filter_static_forbidden_reads?")) === false,
      standIn: (name, subject, options) =>
        handlers.check(records.context, name, call, subject, options),
    };
  }

  #enter(
    subject: PolicySubject,
    purpose: PolicyTrace["purpose"],
    list: PolicyList,
    asked: Requirement,
  ): TracedDecision {
    const { answer } = new CheckAnswerer(this.#environment, subject);
    const decision = new Decision(list, asked, answer);
    const entry = { subject, purpose, decision, fields: new Set<string>(), isForbidden: false };
    this.#entries.push(entry);
    return entry;
  }

  #decide(subject: PolicySubject, purpose: PolicyTrace["purpose"]): TracedDecision | undefined {
    if (!this.guards(subject.resource)) return undefined;
    const { context } = this.records;
    const { name } = subject.resource;
    const authorization = authorizationOf(context.project, name);
    for (const { reason } of authorization.doubts)
      context.skip(`any policies of ${name} that cannot be read (${reason})`);
    return this.#enter(subject, purpose, authorization.actions, actionRequirement(authorization));
  }

  #once(key: string, make: () => TracedDecision | undefined): TracedDecision | undefined {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key);
  }

  #forbid(entry: TracedDecision, why?: string): never {
    entry.isForbidden = true;
    const unknown = entry.decision.dependsOn();
    const doubt = unknown.length > 0 ? `This depends on ${unknown.join(", ")}.` : undefined;
    refuse("forbidden", why ?? doubt ?? "forbidden");
  }

  /** A read that no record could pass is forbidden, unless the config turns it into an empty result. */
  #isRefused({ decision }: TracedDecision): boolean {
    return decision.scope === "none" && (!this.#environment.isQuiet || decision.forbidsEvenQuietly);
  }

  #reading(entry: TracedDecision | undefined): RowTest {
    if (entry && this.#isRefused(entry)) this.#forbid(entry);
    return rowTestOf(entry);
  }

  #subjectOf(attempt: Attempt, through?: Hop): PolicySubject {
    const { resource, action } = attempt;
    if (through) return { resource, action, attempt, through };
    return (this.#root = { resource, action, attempt, request: this.request });
  }

  #readOf(resource: Resource, through?: Hop): PolicySubject | undefined {
    const action = primaryAction(resource, "read", through?.relationship.readAction?.name);
    return action && { resource, action, through };
  }

  #relatedEntry(resource: Resource, through?: Hop): TracedDecision | undefined {
    return this.#once(nameOf(through) ?? resource.name, () => {
      const subject = this.#readOf(resource, through);
      return subject && this.#decide(subject, "related");
    });
  }

  guards({ name }: Resource): boolean {
    const { hasAuthorizer, otherAuthorizers } = authorizationOf(this.records.context.project, name);
    return hasAuthorizer || otherAuthorizers.length > 0;
  }

  read(attempt: Attempt): RowTest {
    return this.#reading(this.#decide(this.#subjectOf(attempt), "action"));
  }

  lookup({ endpoint }: Request): RowTest {
    const target = lookupOf(endpoint);
    return this.#reading(target && this.#decide(target, "lookup"));
  }

  related(hop: Hop): RowTest {
    const entry = this.#relatedEntry(hop.to, hop);
    if (!entry || hop.access !== "load") return rowTestOf(entry);
    const option = (name: string) => optionOf(hop.relationship, name);
    const { project } = this.records.context;
    const byDefault = project.setting("ash", "allow_forbidden_field_for_relationships_by_default");
    const hidesRefusal = booleanOf(option("allow_forbidden_field?") ?? byDefault);
    if (hidesRefusal && this.#isRefused(entry)) return NO_ROW;
    const allows = this.#reading(entry);
    if (hidesRefusal || atomOf(option("authorize_read_with"))?.name !== "error") return allows;
    return (row) => allows(row) || this.#forbid(entry);
  }

  unrelated(resource: Resource): RowTest {
    return rowTestOf(this.#relatedEntry(resource));
  }

  write(attempt: Attempt, through?: Hop): (row: Fields) => void {
    const entry = this.#decide(this.#subjectOf(attempt, through), through ? "related" : "action");
    if (!entry) return () => undefined;
    if (entry.decision.scope === "none") this.#forbid(entry);
    if (entry.decision.scope === "some" && !canCheckRecord(attempt))
      this.#forbid(
        entry,
        `A policy of \`${attempt.action.name}\` needs a record, which Ash cannot check for this action.`,
      );
    return (row) => {
      if (!entry.decision.allows(row)) this.#forbid(entry);
    };
  }

  hides(resource: Resource, row: Fields, { name }: ValueField, through?: Hop): boolean {
    const entry = this.#once(`${nameOf(through) ?? resource.name} ${name}`, () => {
      const authorization = authorizationOf(this.records.context.project, resource.name);
      const list = policiesOfField(authorization, resource, name);
      const root = this.#root;
      const isRoot = !through && root?.resource === resource && root.action.type !== "action";
      const subject = isRoot ? root : this.#readOf(resource, through);
      if (!list || !subject) return undefined;
      // Fields under the same policies share a decision, and so an entry in the trace.
      const places = list.policies.map((one) => authorization.fields.policies.indexOf(one));
      return this.#once(`${nameOf(through) ?? resource.name} #${places.join()}`, () =>
        this.#enter({ ...subject, isForFields: true }, "fields", list, requirementOf(list)),
      );
    });
    entry?.fields.add(name);
    return entry ? !entry.decision.allows(row) : false;
  }

  /** Every authorization so far, in the order in which the request reached them. */
  trace(): PolicyTrace[] {
    return this.#entries.map(({ subject, purpose, decision, fields, isForbidden }) => {
      const records = decision.records();
      const isWhole = decision.scope === "all" || records?.refused === 0;
      return {
        resource: subject.resource.name,
        action: subject.action.name,
        purpose,
        through: nameOf(subject.through),
        fields: [...fields],
        verdict: isForbidden ? "forbidden" : isWhole ? "allowed" : "filtered",
        records,
        dependsOn: decision.dependsOn(),
        policies: decision.outcomes(),
      };
    });
  }
}
