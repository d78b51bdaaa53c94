import { compareText, isPresent, unique, uniqueBy } from "../collections";
import { type Contract, contractOf, activeContracts } from "../contract/contract";
import { encloses, sameSpan, spanKey } from "../elixir/span";
import { endpointOf } from "../introspection/actions";
import { discovery, reachable } from "../introspection/discovery";
import { isFollowed } from "../introspection/fields";
import { comparedQueryBy, query, queryBy, stableQuery, stableQueryBy } from "../memo";
import type { Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import type { Subject } from "../references/symbols";
import type { Side } from "../sides/index";
import type { Snippet } from "./generator";
import { typeName } from "./layout";
import { RANK, type Grant, type NamePlace, type UnitWriter, type Wish } from "./unit-writer";

export interface UnitLanguage<W extends UnitWriter> {
  side(): Side;
  /** Top-level names that the language or the client's own helpers have. */
  reserved: string[];
  writer(grant: Grant): W;
  /** Declares a resource's types and actions. */
  write(w: W, resource: Resource): void;
}

/** A client in one piece for each resource. All share a namespace, so names are handed out here. */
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

  /** The names that a resource wants. They are found by writing it once, with a stand-in for each. */
  const wishesOf = comparedQueryBy((resource) => {
    const wishes: Wish[] = [];
    write(resource, (wish) => {
      wishes.push(wish);
      return wish.key;
    });
    return uniqueBy(wishes, ({ key }) => key);
  });
  const granted = query(() => {
    const wishes = uniqueBy(resourceNames().flatMap(wishesOf), ({ key }) => key);
    const reserved = new Set(language.reserved);
    const taken = new Set<string>();
    const names = new Map<string, string>();
    for (const { key, name, rank } of wishes.sort(
      (a, b) => a.rank - b.rank || compareText(a.key, b.key),
    )) {
      const base = !reserved.has(name)
        ? name
        : name + (rank === RANK.resource ? "Record" : /^\p{Lu}/u.test(name) ? "Type" : "Action");
      let free = base;
      for (let count = 2; taken.has(free); count++) free = `${base}${count}`;
      taken.add(free);
      names.set(key, free);
    }
    return names;
  });

  const grant = ({ key, name }: Wish) => granted().get(key) ?? name;
  const unit = queryBy((name) => write(name, grant));

  /** The site that the client gave to a type. One that is not in the client gets one by its name. */
  function siteOfType({ at }: TypeRef, fallback: string): NamePlace {
    // Nearly always it is a resource of that file, which spares writing the others.
    const near = project.index.modulesIn(at.file).filter((name) => resourceNames().includes(name));
    for (const name of [...near, ...resourceNames()]) {
      const found = unit(name).sites.findLast((one) => sameSpan(one.at, at));
      if (found) return found.site;
    }
    return {
      key: spanKey(at),
      name: typeName(fallback),
      origin: { at, nameAt: at },
      rank: RANK.inline,
    };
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
    /** Those that the client has a type for. */
    resourceNames,
    siteOfType,
    actionsOf,
    /** A writer whose names are the client's, and whose declarations go nowhere. */
    scratch: () => language.writer(grant),
    all: () => declarationsIn(resourceNames()),
    declarationsOf: (name: string) =>
      resourceNames().includes(name) ? declarationsIn([name]) : [],
    unknownTypes: () => new Set(resourceNames().flatMap((name) => [...unit(name).unknowns])).size,
  };
}

/** The RPC actions of a side that something under the cursor is, or is part of. */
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
