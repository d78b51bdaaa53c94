import { atomOf, booleanOf, keyword } from "../../elixir/term";
import type { Resource, ValueField } from "../../model/model";
import { optionOf } from "../../model/options";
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
import { primaryAction } from "../execute/reading";
import type { Records } from "../execute/records";
import type { Hop } from "../expressions/expression";
import type { Handlers, HandlerCall } from "../handlers";
import type { Request } from "../parse/request";
import type { Fields } from "../values/value";
import { Answerer, type Asker } from "./answers";
import type { Subject } from "./subject";

/** One authorization that a request went through. */
export interface PolicyTrace {
  resource: string;
  action: string;
  /** `lookup` is the read by which an update or destroy finds its record. */
  purpose: "action" | "lookup" | "related" | "fields";
  /** The relationship, as `Resource.name`, by which the resource was reached. */
  through: string | undefined;
  /** For field policies, the fields that they guarded. */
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

interface Entry {
  subject: Subject;
  purpose: PolicyTrace["purpose"];
  decision: Decision<Fields>;
  fields: Set<string>;
  isForbidden: boolean;
}

const EVERY_ROW: RowTest = () => true;
const NO_ROW: RowTest = () => false;

const nameOf = (hop: Hop | undefined) => hop && `${hop.from.name}.${hop.relationship.name}`;

/** Enforces policies on one request, as `Ash.Policy.Authorizer` does. */
export class Authorizer implements Guard {
  readonly #asker: Asker;
  readonly #entries: Entry[] = [];
  /** Reads and field policies are decided once, however many records ask. */
  readonly #shared = new Map<string, Entry | undefined>();
  #root: Subject | undefined;

  /** `records` must have no guard, since a check sees every record. */
  constructor(
    private readonly records: Records,
    private readonly request: Request,
    handlers: Handlers,
    call: HandlerCall,
    context: Fields,
  ) {
    const config = records.context.project.setting("ash", "policies");
    this.#asker = {
      records,
      context,
      isQuiet: booleanOf(keyword(config, "no_filter_static_forbidden_reads?")) === false,
      standIn: (name, subject, options) =>
        handlers.check(records.context, name, call, subject, options),
    };
  }

  #enter(subject: Subject, purpose: Entry["purpose"], list: PolicyList, asked: Requirement): Entry {
    const decision = new Decision(list, asked, new Answerer(this.#asker, subject).answer);
    const entry = { subject, purpose, decision, fields: new Set<string>(), isForbidden: false };
    this.#entries.push(entry);
    return entry;
  }

  #decide(subject: Subject, purpose: Entry["purpose"]): Entry | undefined {
    const { context } = this.records;
    const { name } = subject.resource;
    const authorization = authorizationOf(context.project, name);
    if (!this.guards(subject.resource)) return undefined;
    for (const { reason } of authorization.doubts)
      context.skip(`any policies of ${name} that cannot be read (${reason})`);
    return this.#enter(subject, purpose, authorization.actions, actionRequirement(authorization));
  }

  #once(key: string, make: () => Entry | undefined): Entry | undefined {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key);
  }

  #forbid(entry: Entry, why?: string): never {
    entry.isForbidden = true;
    const unknown = entry.decision.dependsOn();
    const doubt = unknown.length > 0 ? `This depends on ${unknown.join(", ")}.` : undefined;
    refuse("forbidden", why ?? doubt ?? "forbidden");
  }

  /** A read that no record could pass is an error, unless the config makes it an empty one. */
  #isRefused({ decision }: Entry): boolean {
    return decision.scope === "none" && (!this.#asker.isQuiet || decision.forbidsEvenQuietly);
  }

  #reading(entry: Entry | undefined): RowTest {
    if (!entry) return EVERY_ROW;
    if (this.#isRefused(entry)) this.#forbid(entry);
    return (row) => entry.decision.allows(row);
  }

  #subjectOf(attempt: Attempt, through?: Hop): Subject {
    const { resource, action } = attempt;
    if (through) return { resource, action, attempt, through };
    return (this.#root = { resource, action, attempt, request: this.request });
  }

  #readOf(resource: Resource, through?: Hop): Subject | undefined {
    const action = primaryAction(resource, "read", through?.relationship.readAction?.name);
    return action && { resource, action, through };
  }

  #relatedEntry(resource: Resource, through?: Hop): Entry | undefined {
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
    if (!entry) return EVERY_ROW;
    if (hop.access !== "load") return (row) => entry.decision.allows(row);
    const option = (name: string) => optionOf(hop.relationship, name);
    const hidesRefusal = booleanOf(
      option("allow_forbidden_field?") ??
        this.records.context.project.setting(
          "ash",
          "allow_forbidden_field_for_relationships_by_default",
        ),
    );
    if (hidesRefusal && this.#isRefused(entry)) return NO_ROW;
    const allows = this.#reading(entry);
    if (hidesRefusal || atomOf(option("authorize_read_with"))?.name !== "error") return allows;
    return (row) => allows(row) || this.#forbid(entry);
  }

  unrelated(resource: Resource): RowTest {
    const entry = this.#relatedEntry(resource);
    return entry ? (row) => entry.decision.allows(row) : EVERY_ROW;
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

  /** Every authorization so far, in the order in which the request came to it. */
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
