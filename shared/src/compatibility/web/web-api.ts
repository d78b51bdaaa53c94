/** What JSON:API and GraphQL have in common: operations that domains and resources declare, and record types. */
import type { Bound } from "../../dsl/binding";
import { encloses } from "../../elixir/span";
import {
  atomsOf,
  gapIn,
  isFullyKnown,
  itemsOf,
  keyword,
  moduleOf,
  unknown,
  type Term,
  type Unknown,
} from "../../elixir/term";
import { findUse } from "../../model/expanded-module";
import type { Action, Declared, Domain, DslModule, Resource } from "../../model/model";
import { Options, sectionOf } from "../../model/options";
import type { Project } from "../../model/project";
import type { ApiPart } from "../parts";

export type WebApiName = "json_api" | "graphql";

/** A route, query, mutation or subscription. */
export interface Operation {
  part: ApiPart;
  /** The domain that serves the operation. */
  domain: string;
  /** The resource or domain that declares the operation. */
  declaredIn: string;
  resource: Resource | undefined;
  action: Action | undefined;
}

export interface WebApi {
  /** The name of the API's DSL section, and its `side` in a report. */
  name: WebApiName;
  title: string;
  /** The first segment of the API's extension modules, such as `AshGraphql`. */
  namespace: string;
  /** The module whose `use` lists the domains that are served. */
  mountedBy: string;
  /** The widening changes of type, as `"from to"`, if they differ from `JSON_WIDENINGS`. */
  widenings?: string[];
  /** The parts of the API that are never compared, as a phrase for the report. */
  limits: string;
  reader(project: Project): WebApiReader;
}

export interface WebApiReader {
  /** The operations in one module's section. `gaps` gets the reasons why there may be more. */
  operationsIn(
    section: Options,
    resource: Resource | undefined,
    gaps: Unknown[],
  ): Pick<Operation, "part" | "resource" | "action">[];
  typeOf(resource: Resource): ApiPart | undefined;
  /** The resources that the parts read so far can return. The set grows while types are read. */
  reached: Set<Resource>;
}

/** A resource's section of one API. An option that cannot be read makes the whole section `isUnread`. */
export class ResourceSection {
  readonly #options: Options | undefined;
  readonly isUnread: boolean;

  constructor(
    { name, namespace }: Pick<WebApi, "name" | "namespace">,
    resource: Resource,
    shapingOptions: string[],
  ) {
    const gaps: Unknown[] = [];
    const hasExtension = resource.extensions.includes(`${namespace}.Resource`);
    this.#options = hasExtension ? sectionOf(resource, name, gaps) : undefined;
    this.isUnread = gaps.length > 0 || !shapingOptions.every((one) => isRead(this.term(one)));
  }

  term(option: string): Term | undefined {
    return this.#options?.term(option);
  }

  flag(option: string): boolean {
    return this.#options?.flag(option, true) ?? true;
  }

  /** Whether the list in an option has a name. If the option is not set, the answer is `byDefault`. */
  lists(option: string, name: string, byDefault: boolean): boolean {
    const list = this.term(option);
    if (!list) return byDefault;
    return atomsOf(list).some((one) => one.name === name) || keyword(list, name) !== undefined;
  }

  shows(field: string): boolean {
    return this.lists("show_fields", field, true) && !this.lists("hide_fields", field, false);
  }
}

/** A function is known as a term, but its results are not. */
export const isRead = (term: Term | undefined) =>
  !term || (isFullyKnown(term) && term.kind !== "function");

/** The statements of a block that are among `words`. Any other statement that is not an option adds a gap. */
export function statementsIn(
  block: Options,
  words: readonly string[],
  gaps: Unknown[],
  options: string[] = [],
): Options[] {
  gaps.push(...block.statement.gaps);
  const isOption = ({ name }: Bound) =>
    options.includes(name) || block.statement.block?.options.has(name);
  return block.statement.body.flatMap((statement) => {
    if (words.includes(statement.name)) return new Options(statement);
    if (!isOption(statement))
      gaps.push(unknown(`the macro \`${statement.name}\` was not found`, statement.at));
    return [];
  });
}

export const declaredBy = ({ statement: { nameAt, at } }: Options, name: string): Declared => ({
  name,
  nameAt,
  at,
});

/** Whether some option of an operation cannot be read, so that its inputs and result are unknown. */
export function hasUnreadOptions(entity: Options, options: string[]): boolean {
  const { gaps, inline } = entity.statement;
  return gaps.length > 0 || !!gapIn(inline) || !options.every((one) => isRead(entity.term(one)));
}

/** The modules whose source matches a pattern. The model indexes only Ash's own kinds of module. */
export function modulesMentioning(project: Project, pattern: RegExp): string[] {
  return project.sources
    .files()
    .filter((file) => pattern.test(project.sources.text(file) ?? ""))
    .flatMap((file) => project.index.modulesIn(file));
}

/**
 * The domains that the project's routers or schemas list. `undefined` if there is no list, or a
 * list is unreadable.
 */
export function mountedDomains(project: Project, { mountedBy }: WebApi): string[] | undefined {
  const uses = modulesMentioning(project, new RegExp(`\\buse\\W+${mountedBy}\\s*,`)).flatMap(
    (name) => {
      const module = project.module(name);
      return (module && findUse(module, mountedBy)) ?? [];
    },
  );
  const listed = uses.flatMap(({ options }) => {
    const domains = keyword(options, "domains") ?? keyword(options, "domain");
    return domains ? itemsOf(domains).map(moduleOf) : [undefined];
  });
  const names = listed.filter((name) => name !== undefined);
  return uses.length > 0 && names.length === listed.length ? names : undefined;
}

export interface WebApiModel {
  domains: Domain[];
  operations: Operation[];
  types: ApiPart[];
  /** For each module that may declare more operations than were read, the reason. */
  gaps: Map<string, Unknown>;
}

/**
 * The gaps that may hide operations: a gap outside every section, or in `resources`, where it may
 * hide a resource.
 */
function gapsAround({ gaps, sections }: DslModule): Unknown[] {
  const others = sections.filter(({ name }) => name !== "resources");
  return gaps.filter((gap) => !gap.extension && !others.some(({ at }) => encloses(at, gap.at)));
}

export function readWebApi(project: Project, api: WebApi, mounted?: string[]): WebApiModel {
  const reader = api.reader(project);
  const domains = project
    .domainNames()
    .filter((name) => mounted?.includes(name) ?? true)
    .flatMap((name) => project.domain(name) ?? [])
    .filter(({ extensions }) => mounted ?? extensions.includes(`${api.namespace}.Domain`));
  const model: WebApiModel = { domains, operations: [], types: [], gaps: new Map() };

  function add(domain: Domain, resource?: Resource): void {
    const module = resource ?? domain;
    const gaps = gapsAround(module);
    const extension = `${api.namespace}.${resource ? "Resource" : "Domain"}`;
    const section = module.extensions.includes(extension) && sectionOf(module, api.name, gaps);
    for (const operation of section ? reader.operationsIn(section, resource, gaps) : [])
      model.operations.push({ ...operation, domain: domain.name, declaredIn: module.name });
    if (gaps[0]) model.gaps.set(module.name, gaps[0]);
  }

  for (const domain of domains) {
    add(domain);
    for (const resource of domain.resources.flatMap((name) => project.resource(name) ?? []))
      add(domain, resource);
  }
  for (const resource of reader.reached) {
    const type = reader.typeOf(resource);
    if (type) model.types.push(type);
  }
  return model;
}
