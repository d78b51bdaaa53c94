import { isPresent, unique } from "../collections";
import { type Contract, contractOf, activeContracts } from "../contract/contract";
import { encloses, sameSpan, spanKey } from "../elixir/span";
import { endpointOf } from "../introspection/actions";
import { discovery, reachable } from "../introspection/discovery";
import { isFollowed } from "../introspection/fields";
import { comparedQueryBy, queryBy, stableQuery, stableQueryBy } from "../memo";
import type { Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import type { Subject } from "../references/symbols";
import type { Side } from "../sides/index";
import type { Snippet } from "./generator";
import { typeName } from "./layout";
import { nameSources, type TypeUse } from "./name-sources";
import { byStem, grantAmongAll, grantByStem, stemOf } from "./top-level-names";
import { RANK, type Grant, type NamePlace, type UnitWriter, type Wish } from "./unit-writer";

export interface UnitLanguage<W extends UnitWriter> {
  side(): Side;
  /** The top-level names that the language or the client's runtime already uses. */
  reserved: string[];
  writer(grant: Grant): W;
  /** Declares a resource's types and actions. */
  write(w: W, resource: Resource): void;
  /**
   * Declares the same types that `write` declares for one use of a type. With this method, a
   * preview writes only the declarations whose names could clash, and not the whole client. Each
   * top-level name must then start with the name of its resource, RPC action or type module, as
   * `nameOf` and `grantAt` ensure, or with `validate` and the name of an RPC action.
   */
  declareType?: DeclareType<W>;
}

type DeclareType<W> = (w: W, type: TypeRef, site: NamePlace, use: TypeUse) => unknown;

/** The key of a placeholder site, for a type that is declared without its field. No module name starts with it. */
const UNNAMED = "?";

function placeOf({ at }: TypeRef, key: string, name: string): NamePlace {
  return { key, name, origin: { at, nameAt: at }, rank: RANK.inline };
}

/** The names that some declarations ask for. A dry run finds them, with each key standing in for its name. */
function wishesIn(declare: (grant: Grant) => unknown): Wish[] {
  const wishes = new Map<string, Wish>();
  declare((wish) => {
    if (!wishes.has(wish.key)) wishes.set(wish.key, wish);
    return wish.key;
  });
  return [...wishes.values()];
}

/** Writes a client as one unit for each resource. The units share a namespace, so their names are settled here. */
export function clientUnits<W extends UnitWriter>(project: Project, language: UnitLanguage<W>) {
  const { mentioned, heldBy, relatedTo } = discovery(project);
  const isReachable = (name: string) => {
    const resource = project.resource(name);
    return resource && isFollowed(resource, language.side());
  };
  const neededBy = stableQueryBy((name) => [
    ...heldBy(name),
    ...relatedTo(name).filter(isReachable),
  ]);
  const resourceNames = stableQuery(() => reachable(mentioned[language.side()](), neededBy));

  function write(name: string, grant: Grant): W {
    const w = language.writer(grant);
    const resource = project.resource(name);
    if (resource) language.write(w, resource);
    return w;
  }

  const wishesOf = comparedQueryBy((resource) => wishesIn((record) => write(resource, record)));

  /** Looks only at the resources and the types whose names start like the stem. */
  function wishesByStem(declareType: DeclareType<W>): (stem: string) => Wish[] {
    const sources = nameSources(project, () => language.side(), resourceNames);
    const own = queryBy((resource) => byStem(wishesOf(resource)));
    const borrowed = comparedQueryBy((ownerAndResource) => {
      const [owner = "", resource = ""] = ownerAndResource.split(" ");
      const wishes = wishesIn((record) => {
        const w = language.writer(record);
        for (const { type, uses, keys } of sources.borrowedTypes(resource))
          if (keys.includes(owner))
            for (const use of uses) declareType(w, type, placeOf(type, UNNAMED, ""), use);
      });
      // An inline type is named after its resource, so `own` has its wish already.
      return wishes.filter(({ key }) => !key.startsWith(UNNAMED));
    });
    return (stem) => [
      ...sources.owners(stem).flatMap(({ resource }) => own(resource).get(stem) ?? []),
      ...sources
        .borrowers(stem)
        .flatMap(({ key, resource }) => borrowed(`${key} ${resource}`))
        .filter(({ name }) => stemOf(name) === stem),
    ];
  }

  const reserved = new Set(language.reserved);
  const grant = language.declareType
    ? grantByStem(wishesByStem(language.declareType), reserved)
    : grantAmongAll(() => resourceNames().flatMap(wishesOf), reserved);
  const unit = queryBy((name) => write(name, grant));

  /** The place that a type is named after. A type that the client lacks is named after `fallback`. */
  function siteOfType(type: TypeRef, fallback: string): NamePlace {
    const { at } = type;
    // The type nearly always belongs to a resource in its own file, so those units are tried first.
    const near = project.index.modulesIn(at.file).filter((name) => resourceNames().includes(name));
    for (const name of [...near, ...resourceNames()]) {
      const found = unit(name).sites.findLast((one) => sameSpan(one.at, at));
      if (found) return found.site;
    }
    return placeOf(type, spanKey(at), typeName(fallback));
  }

  function declarationsIn(resources: string[]): Snippet[] {
    return [...new Map(resources.flatMap((name) => [...unit(name).declarations])).values()].filter(
      isPresent,
    );
  }

  function actionsOf(domain: string): Snippet[] {
    const blocks = project.domain(domain)?.exposed[language.side()] ?? [];
    const isOfDomain = ({ marks: [whole] }: Snippet) =>
      whole && blocks.some(({ at }) => encloses(at, whole.origin.at));
    return declarationsIn(unique(blocks.map(({ name }) => name))).filter(isOfDomain);
  }

  return {
    /** The resources that the client has a type for. */
    resourceNames,
    siteOfType,
    actionsOf,
    /** A writer for hover: it uses the client's names, and its declarations are dropped. */
    scratch: () => language.writer(grant),
    all: () => declarationsIn(resourceNames()),
    declarationsOf: (name: string) =>
      resourceNames().includes(name) ? declarationsIn([name]) : [],
    unknownTypes: () => new Set(resourceNames().flatMap((name) => [...unit(name).unknowns])).size,
  };
}

/** The RPC actions that a subject belongs to, such as all that expose the action of an argument. */
export function contractsAbout(project: Project, side: Side, subject: Subject): Contract[] {
  if (subject.kind === "rpc") {
    const rpc = subject.declared;
    const endpoint = rpc.kind === "rpc_action" && rpc.side === side && endpointOf(project, rpc);
    return endpoint ? [contractOf(project, endpoint)] : [];
  }
  if (subject.kind !== "action" && subject.kind !== "argument" && subject.kind !== "metadata")
    return [];
  const { name } = subject.kind === "action" ? subject.declared : subject.action;
  return activeContracts(project, side, subject.resource.name).filter(
    ({ action }) => action.name === name,
  );
}
