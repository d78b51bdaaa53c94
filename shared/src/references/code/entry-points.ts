import { groupBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { queryFor, queryForBy } from "../../memo";
import type { Project } from "../../model/project";
import { walkModule } from "../sites/index";
import type { Place } from "../sites/site";
import { asKind, either, isOwned, listOf, ok, type Owned, type Value } from "./value";

function ownedAt({ owner: resource, actions }: Place): Owned | undefined {
  return resource && { kind: "changeset", owners: [{ resource, actions }] };
}

/** What Ash passes to a function, by the word of the DSL or the callback that it is given as. */
export function argumentsFor(word: string, home: Owned | undefined): (Value | undefined)[] {
  const isRead = home?.owners.every(({ actions }) => actions?.every(({ type }) => type === "read"));
  const [subject, record] = [asKind(home, isRead ? "query" : "changeset"), asKind(home, "record")];
  switch (word) {
    case "calculation":
    case "calculate":
      return [listOf(record)];
    case "after_action":
      return [subject, isRead ? listOf(record) : record];
    case "after_transaction":
      return [subject, ok(record)];
    case "matches":
      return [{ kind: "actor" }];
    case "update_change":
      return [];
    case "batch_change":
    case "before_batch":
      return [listOf(subject)];
    default:
      return /^(change|validat(e|ion)|prepar(e|ation)|atomic|run|manual|read|create|update|destroy|modify_query|before_\w+)$/.test(
        word,
      )
        ? [subject]
        : [];
  }
}

/** The callbacks of `Ash.Policy.Check`, `SimpleCheck` and `FilterCheck` whose first argument is the actor. */
export const CHECK_CALLBACKS = [
  "match?",
  "filter",
  "reject",
  "strict_check",
  "auto_filter",
  "auto_filter_not",
  "check",
];

export const CHECK_BEHAVIOUR = /\bAsh\.Policy\.(Simple|Filter)?Check\b(?!\.)/;

const entriesOf = queryForBy((project: Project, module) => {
  const closures: { key: string; word: string; home: Owned }[] = [];
  const modules: { name: string; home: Owned }[] = [];
  walkModule(project, module, {
    site: () => undefined,
    closure({ at }, word, place) {
      const home = ownedAt(place);
      if (home) closures.push({ key: spanKey(at), word, home });
    },
    stepModule(name, place) {
      const home = ownedAt(place);
      // A manual relationship is handed the records of one resource, and gives those of another.
      if (home && place.subject === place.owner) modules.push({ name, home });
    },
  });
  return { closures, modules };
});

/** The functions and modules that the DSL hands a changeset, a query or records to. */
export const entryPoints = queryFor((project: Project) => {
  const all = project.resourceNames().map((name) => entriesOf(project, name));
  const closures = groupBy(
    all.flatMap((one) => one.closures),
    ({ key }) => key,
  );
  const modules = groupBy(
    all.flatMap((one) => one.modules),
    ({ name }) => name,
  );
  const joined = (uses: { home: Owned }[] = []) => {
    const value = either(uses.map(({ home }) => home));
    return isOwned(value) ? value : undefined;
  };
  return {
    closure: (key: string) => ({
      word: closures.get(key)?.[0]?.word ?? "",
      home: joined(closures.get(key)),
    }),
    homeOf: (module: string) => joined(modules.get(module)),
  };
});
