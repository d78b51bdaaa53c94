/** Reads policies from the DSL. No other file in this folder knows how their statements are written. */
import type { Statement } from "../elixir/expand";
import { encloses, type Span } from "../elixir/span";
import {
  asUnknown,
  atomOf,
  atomsOf,
  entriesOf,
  gapIn,
  itemsOf,
  keyword,
  moduleOf,
  stringOf,
  unknown,
  type Term,
  type Unknown,
} from "../elixir/term";
import { queryForBy, stableQueryBy } from "../memo";
import type { Dsl } from "../model/dsl-module";
import type { DslModule, Resource } from "../model/model";
import type { Project } from "../model/project";
import { showCheck, someTerm } from "./expression";
import {
  CLAUSE_WORDS,
  type Authorization,
  type Check,
  type Clause,
  type Policy,
  type PolicyList,
} from "./policy";
import { questionOf } from "./read-check";

const AUTHORIZER = "Ash.Policy.Authorizer";
const POLICY_WORDS = ["policy", "bypass", "field_policy", "field_policy_bypass"];
const OPTIONS =
  "condition fields description access_type error_message default_access_type private_fields";
const NO_POLICIES: PolicyList = { policies: [], unread: undefined };

/** An option, whether it is a positional argument, a keyword or a line of the block. */
function option({ args, body }: Statement, name: string, position?: number): Term | undefined {
  const keywords = entriesOf(args.at(-1));
  const positional = keywords.length > 0 ? args.slice(0, -1) : args;
  return (
    body.findLast((line) => line.name === name)?.args[0] ??
    keywords.find(({ key }) => key.name === name)?.value ??
    (position === undefined ? undefined : positional[position])
  );
}

/** The first gap in a block, or else its first statement that is neither one of `words` nor an option. */
function gapOf({ gaps, body }: Statement, words: readonly string[]): Unknown | undefined {
  const stray = body.find(({ name }) => ![...words, ...OPTIONS.split(" ")].includes(name));
  return gaps[0] ?? (stray && unknown(`the macro \`${stray.name}\` was not found`, stray.at));
}

class PolicyReader {
  /** Two checks with the same source may differ in their unreadable parts, so their keys are numbered. */
  #opaque = 0;

  constructor(private readonly owner: string) {}

  #key(source: string): string {
    return `${source} in ${this.owner} #${++this.#opaque}`;
  }

  check(term: Term, isStrict = false): Check {
    const question = questionOf(term);
    if (question.kind === "unreadable")
      return this.#unread(unknown(question.reason, term.at), "a check that cannot be read");
    const source = showCheck(term);
    const isOpaque = someTerm(term, ({ kind }) => ["unknown", "function", "quoted"].includes(kind));
    const key = isOpaque ? this.#key(source) : source;
    return { ...question, source, key, isStrict, at: term.at };
  }

  #unread({ reason, at }: Unknown, source: string): Check {
    return { kind: "unreadable", reason, source, key: this.#key(source), isStrict: false, at };
  }

  #clause(line: Statement, isStrict: boolean): Clause[] {
    const word = CLAUSE_WORDS.find((one) => one === line.name);
    if (!word) return [];
    const term = option(line, "check", 0) ?? unknown("its check is missing", line.at);
    const [authorizes, decidesOn] = [word.startsWith("authorize"), word.endsWith("_if")];
    return [{ word, authorizes, decidesOn, check: this.check(term, isStrict), at: line.at }];
  }

  #policy(statement: Statement, outer: Term[], defaultAccess: Term | undefined): Policy {
    const { name, nameAt, at } = statement;
    const fields = name.startsWith("field_") ? option(statement, "fields", 0) : undefined;
    const access = atomOf(option(statement, "access_type") ?? defaultAccess)?.name;
    const isStrict = access === "strict";
    const own = itemsOf(option(statement, "condition", fields ? 1 : 0));
    const gap = gapOf(statement, CLAUSE_WORDS);
    return {
      owner: this.owner,
      isBypass: name.endsWith("bypass"),
      conditions: [...outer, ...own].map((term) => this.check(term, isStrict)),
      clauses: statement.body.flatMap((line) => this.#clause(line, isStrict)),
      unreadBody: gap && this.#unread(gap, "a policy that cannot be read"),
      accessType: isStrict || access === "runtime" ? access : "filter",
      description: stringOf(option(statement, "description")),
      fields: fields && atomsOf(fields).map((field) => field.name),
      nameAt,
      at,
    };
  }

  section(blocks: Statement[]): PolicyList {
    const gaps: (Term | undefined)[] = [];
    const access = blocks.map((one) => option(one, "default_access_type")).findLast(Boolean);
    const within = (block: Statement, outer: Term[]): Policy[] => {
      gaps.push(gapOf(block, [...POLICY_WORDS, "policy_group"]));
      return block.body.flatMap((statement) => {
        if (statement.name === "policy_group")
          return within(statement, [...outer, ...itemsOf(option(statement, "condition", 0))]);
        if (statement.name.startsWith("field_")) gaps.push(gapIn(option(statement, "fields", 0)));
        return POLICY_WORDS.includes(statement.name) ? this.#policy(statement, outer, access) : [];
      });
    };
    const policies = blocks.flatMap((block) => within(block, []));
    const gap = gaps.find(Boolean);
    return {
      policies,
      unread: gap && this.#unread(asUnknown(gap), "policies that cannot be read"),
    };
  }
}

/** Spark puts the policies of fragments after the module's own, and the order of policies matters. */
function blocksOf({ sections, ownCode, at }: DslModule, name: string): Statement[] {
  const isInFragment = (span: Span) =>
    !encloses(at, span) && ownCode.some((code) => encloses(code, span));
  const blocks = sections.filter((section) => section.name === name);
  return blocks.sort((a, b) => Number(isInFragment(a.at)) - Number(isInFragment(b.at)));
}

/** The policies of one resource or domain, with those of its wrappers and fragments, and without inherited ones. */
export const declaredPolicies = queryForBy((project: Project, name) => {
  const dsl = project.dsl(name);
  const reader = new PolicyReader(name);
  const section = (word: string) => reader.section(dsl ? blocksOf(dsl.module, word) : []);
  const authorizers = dsl?.useOptions.flatMap((list) => itemsOf(keyword(list, "authorizers")));
  return {
    actions: section("policies"),
    fields: section("field_policies"),
    hasAuthorizer: !!authorizers?.some((term) => moduleOf(term) === AUTHORIZER),
    otherAuthorizers: (authorizers ?? [])
      .filter((term) => moduleOf(term) !== AUTHORIZER)
      .map((term) => reader.check(term)),
  };
});

/** A barrier, so that editing a domain without policies reaches none of its resources. */
const hasPolicySection = queryForBy(
  (project: Project, name) =>
    !!project.dsl(name)?.module.sections.some((section) => section.name === "policies"),
  stableQueryBy,
);

const isDomainKnown = queryForBy(
  (project: Project, name) => project.dsl(name) !== undefined,
  stableQueryBy,
);

/** The gaps that may hide a policy. A gap inside another section, such as `attributes`, cannot. */
function doubtsAbout(resource: Resource, { module, mayDeclareMore }: Dsl): Unknown[] {
  const isInSection = ({ at }: Unknown) =>
    module.sections.some((section) => section.block && encloses(section.at, at));
  const stranger = module.sections.find(({ block }) => !block);
  return [
    ...module.gaps.filter((gap) => !isInSection(gap)),
    ...resource.gaps.filter(({ extension }) => extension),
    ...(stranger && mayDeclareMore
      ? [unknown(`the macro \`${stranger.name}\` was not found`, stranger.at)]
      : []),
  ];
}

export const authorizationOf = queryForBy((project: Project, name): Authorization => {
  const own = declaredPolicies(project, name);
  const resource = project.resource(name);
  const dsl = project.dsl(name);
  const doubts = resource && dsl ? doubtsAbout(resource, dsl) : [];
  if (resource && !dsl) doubts.push(unknown(`the source of ${name} was not found`, resource.useAt));
  if (!resource || !own.hasAuthorizer)
    return { ...own, actions: NO_POLICIES, fields: NO_POLICIES, doubts };

  const { domain } = resource;
  if (domain && !isDomainKnown(project, domain))
    doubts.push(unknown(`the domain ${domain} was not found`, resource.useAt));
  const inherited =
    domain && hasPolicySection(project, domain)
      ? declaredPolicies(project, domain).actions
      : NO_POLICIES;
  const actions = {
    policies: [...inherited.policies, ...own.actions.policies],
    unread: inherited.unread ?? own.actions.unread,
  };
  return { ...own, actions, doubts };
});
