import { compareText, uniqueBy } from "../../collections";
import { activeEndpoints } from "../../introspection/actions";
import { discovery, reachable } from "../../introspection/discovery";
import { perOwner, query, queryBy, stableQuery, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import { ActionWriter, writeRpcObject } from "./actions";
import { writeFilterAndSort } from "./queries";
import { isReachable, writeRecord } from "./resources";
import { RESERVED_NAMES } from "./runtime";
import { writeSelection } from "./selections";
import { settingsOf } from "./settings";
import { RANK, Writer, type Wish } from "./writer";

/** The client in pieces, one for each resource, and the names that keep those apart. */
export const unitsOf = perOwner((project: Project) => {
  const resourceNames = stableQuery(() => {
    const { side } = settingsOf(project);
    const { mentioned, heldBy, relatedTo } = discovery(project);
    return reachable(mentioned[side](), (name) => [
      ...heldBy(name),
      ...relatedTo(name).filter((other) => isReachable(project, side, other)),
    ]);
  });

  function write(name: string, grant: Writer["grant"]): Writer {
    const w = new Writer(project, grant);
    const resource = project.resource(name);
    if (!resource) return w;
    writeRecord(w, resource);
    const actions = activeEndpoints(project, w.settings.side, name).map(
      (endpoint) => new ActionWriter(w, endpoint),
    );
    for (const action of actions) action.write();
    writeRpcObject(w, actions);
    writeSelection(w, resource);
    if (!resource.embedded) writeFilterAndSort(w, resource);
    return w;
  }

  // A dry run finds the names that a resource wants. Most edits leave them as they were.
  const wishesOf = stableQueryBy((name) => {
    const wishes: Wish[] = [];
    write(name, (wish) => {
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
  return { resourceNames, grant, unit: queryBy((name) => write(name, grant)) };
});
