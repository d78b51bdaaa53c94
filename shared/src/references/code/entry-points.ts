import { groupBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { placelessQueryBy, queryFor, queryForBy, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import type { Place } from "../sites/site";
import { surveyOf } from "../sites/survey";
import { asKind, either, isOwned, listOf, ok, type Owned, type CodeValue } from "./value";

function ownedAt({ owner: resource, actions }: Place): Owned | undefined {
  return resource && { kind: "changeset", owners: [{ resource, actions }] };
}

/** The arguments that Ash passes to a function. `word` is its DSL option or callback, such as `after_action`. */
export function argumentsFor(word: string, home: Owned | undefined): (CodeValue | undefined)[] {
  const isRead = home?.owners.every(({ actions }) => actions?.every(({ type }) => type === "read"));
  const [subject, record] = [asKind(home, isRead ? "query" : "changeset"), asKind(home, "record")];
  // A generic action may return anything.
  const isGeneric = home?.owners.some(({ actions }) =>
    actions?.every(({ type }) => type === "action"),
  );
  if (isGeneric && word.startsWith("after_")) return [subject];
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

/** The DSL option that a function is given to, such as `change`, and the resources that run the function. */
export interface Entry {
  word: string;
  home: Owned | undefined;
}

function joined(uses: { home: Owned }[] = []): Owned | undefined {
  const value = either(uses.map(({ home }) => home));
  return isOwned(value) ? value : undefined;
}

const entryOf = (uses: { word: string; home: Owned }[] = []): Entry | undefined =>
  uses[0] && { word: uses[0].word, home: joined(uses) };

function readEntries(project: Project, module: string) {
  const { closures, stepModules, moduleSites } = surveyOf(project, module);
  const ownFile = project.resource(module)?.at.file;
  const isShared = (name: string) =>
    moduleSites.some((site) => site.name === name && site.at.file !== ownFile);
  return {
    closures: closures.flatMap(({ at, word, place }) => {
      const home = ownedAt(place);
      return home ? { key: spanKey(at), word, home } : [];
    }),
    modules: stepModules.flatMap(({ name, place }) => {
      // A manual relationship is handed the records of one resource, and gives those of another.
      const home = place.subject === place.owner && ownedAt(place);
      return home ? { name, home: { ...home, isShared: isShared(name) } } : [];
    }),
  };
}

const entriesOf = queryForBy(readEntries);

/** The functions and modules to which the DSL passes a changeset, a query or records. */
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
  return {
    closure: (key: string) => entryOf(closures.get(key)),
    homeOf: (module: string) => joined(modules.get(module)),
  };
});

/** The entry of a function in a resource's own DSL. Unlike `entryPoints`, this reads no other resource. */
export function closureIn(project: Project, module: string, key: string): Entry | undefined {
  return entryOf(entriesOf(project, module).closures.filter((one) => one.key === key));
}

const stepsNamedIn = queryForBy(
  (project: Project, resource) =>
    readEntries(project, resource).modules.map(({ name, home }) => ({
      name,
      resource,
      isShared: home.isShared,
      actions: home.owners[0]?.actions?.map((action) => action.name),
    })),
  placelessQueryBy,
);

const stepsByModule = queryFor((project: Project) =>
  groupBy(
    project.resourceNames().flatMap((name) => stepsNamedIn(project, name)),
    ({ name }) => name,
  ),
);

const usersOf = queryForBy(
  (project: Project, module) => stepsByModule(project).get(module) ?? [],
  stableQueryBy,
);

/** Like `homeOf`, but the calling query depends only on the resources that use the module. */
export function homeByName(project: Project, module: string): Owned | undefined {
  return joined(
    usersOf(project, module).flatMap((user) => {
      const resource = project.resource(user.resource);
      const actions =
        user.actions && resource?.actions.filter(({ name }) => user.actions?.includes(name));
      const home = ownedAt({ subject: resource, owner: resource, actions });
      return home ? [{ home: { ...home, isShared: user.isShared } }] : [];
    }),
  );
}
