import { compareText, uniqueBy } from "../../collections";
import { activeContracts } from "../../contract/contract";
import { sameSpan, type Span } from "../../elixir/span";
import { discovery, reachable } from "../../introspection/discovery";
import { isFollowed } from "../../introspection/fields";
import { comparedQueryBy, perOwner, query, queryBy, stableQuery, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import { ActionWriter, writeRpcObject } from "./actions";
import { writeFilterAndSort } from "./queries";
import { writeRecord } from "./resources";
import { RESERVED_NAMES } from "./runtime";
import { writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { KotlinWriter, RANK, type NamePlace, type Wish } from "./writer";

/** The client in one piece for each resource. All share a package, so names are handed out here. */
export const unitsOf = perOwner((project: Project) => {
  const { mentioned, heldBy, relatedTo } = discovery(project);
  const isReachable = (name: string) => {
    const resource = project.resource(name);
    return resource && isFollowed(resource, settingsOf(project).side);
  };
  const neededBy = stableQueryBy((name) => [
    ...heldBy(name),
    ...relatedTo(name).filter(isReachable),
  ]);
  const resourceNames = stableQuery(() =>
    reachable(mentioned[settingsOf(project).side](), neededBy),
  );

  function write(name: string, grant: KotlinWriter["grant"]): KotlinWriter {
    const w = new KotlinWriter(project, grant);
    const resource = project.resource(name);
    if (!resource) return w;
    writeRecord(w, resource);
    const actions = activeContracts(project, w.settings.side, name).map(
      (contract) => new ActionWriter(w, contract),
    );
    for (const action of actions) action.write();
    writeRpcObject(w, actions);
    writeSelection(w, resource);
    if (!resource.embedded) writeFilterAndSort(w, resource);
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
    const reserved = new Set(RESERVED_NAMES);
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

  /** The site that the client gave to the type at a place. */
  function siteAt(place: Span): NamePlace | undefined {
    // Nearly always it is a resource of that file, which spares writing the others.
    const near = project.index
      .modulesIn(place.file)
      .filter((name) => resourceNames().includes(name));
    for (const name of [...near, ...resourceNames()]) {
      const found = unit(name).sites.findLast(({ at }) => sameSpan(at, place));
      if (found) return found.site;
    }
    return undefined;
  }

  return { resourceNames, grant, unit, siteAt };
});
