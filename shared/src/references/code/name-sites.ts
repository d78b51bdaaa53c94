import { byName, unique } from "../../collections";
import { FIELDS, named, type NameKind } from "../../dsl/meaning";
import type { Node } from "../../elixir/syntax";
import { isComplete } from "../../introspection/completeness";
import { findField, primaryKeyOf } from "../../introspection/fields";
import type { ActionType } from "../../model/model";
import type { OptionSet } from "../ash-options";
import { walkTerm } from "../sites/index";
import type { Site } from "../sites/site";
import { fieldSymbol } from "../symbols";
import type { CodeCandidate, SiteKind } from "./code-site";
import {
  itemsIn,
  keywordListsIn,
  pairsIn,
  tokenOf,
  type CallArgument,
  type Reader,
  type Token,
} from "./reader";
import type { Owned, CodeValue } from "./value";

/** An atom key is a syntax node, and so has a `kind`. The token of a string key has none. */
export const formOfKey = (key: Token): Site["form"] => ("kind" in key ? "key" : "bare");

interface NameSiteOptions {
  form?: Site["form"];
  kind?: SiteKind;
  besides?: string[];
}

/** Adds the site of a name that one of the value's resources has to declare. */
export function visitName(
  { project, sites }: Reader,
  { name, at }: Token,
  owned: Owned | undefined,
  kinds: NameKind[],
  { form = "atom", kind = "name", besides = [] }: NameSiteOptions = {},
): void {
  if (!sites) return;
  if (!owned) return sites.undecided({ at });
  for (const { resource, actions } of owned.owners) {
    const visit = (among: typeof actions, onSite: (site: Site) => void) =>
      walkTerm(
        project,
        { kind: "atom", name, at },
        named(kinds, { besides }),
        { subject: resource, owner: resource, actions: among },
        onSite,
      );
    // A step may be run by more actions than the DSL shows, so an argument of any of them is no mistake.
    visit(resource.actions, (site) => {
      const candidates = () => {
        let found: CodeCandidate[] = [];
        visit(actions ?? resource.actions, (narrow) => (found = narrow.candidates()));
        return found;
      };
      sites.add({ ...site, form, kind, candidates }, owned);
    });
  }
}

/** An atom, a list of atoms, or the keys of a map. */
export function visitNames(
  reader: Reader,
  node: Node,
  owned: Owned | undefined,
  kinds: NameKind[],
): void {
  for (const item of itemsIn(node)) {
    const token = tokenOf(item);
    if (token) visitName(reader, token, owned, kinds, item.kind === "atom" ? {} : { form: "bare" });
  }
  for (const { key } of pairsIn(node))
    visitName(reader, key, owned, kinds, { form: formOfKey(key) });
}

export function visitAction(
  reader: Reader,
  token: Token,
  owned: Owned | undefined,
  type: ActionType | undefined,
): void {
  // Ash runs a soft destroy as an update.
  const isSoft = owned?.owners.some(({ resource }) => byName(resource.actions, token.name)?.soft);
  const kind: NameKind =
    !type || (type === "update" && isSoft)
      ? "action"
      : type === "action"
        ? "generic action"
        : `${type} action`;
  visitName(reader, token, owned, [kind]);
}

/** The keys of a map of arguments for a calculation. */
export function visitCalculationArguments(
  { project, sites }: Reader,
  node: Node,
  owned: Owned | undefined,
  name: string | undefined,
): void {
  if (!sites) return;
  for (const { key } of pairsIn(node)) {
    if (!owned) sites.undecided(key);
    for (const { resource } of owned?.owners ?? []) {
      const field = findField(resource, name);
      const calculation = field?.kind === "calculation" ? field : undefined;
      walkTerm(
        project,
        { kind: "atom", name: key.name, at: key.at },
        named("argument"),
        { subject: resource, owner: resource, calculation },
        (site) => sites.add({ ...site, form: formOfKey(key), kind: "name" }, owned),
      );
    }
  }
}

/** The keys that the struct of every resource has beside its fields. */
const STRUCT_KEYS = ["aggregates", "calculations"];

/** `record.title`, or `changeset.arguments.title`. */
export function visitKey(
  reader: Reader,
  token: Token,
  value: CodeValue | undefined,
  form: Site["form"],
): void {
  if (token.name.startsWith("__")) return;
  if (value?.kind === "record")
    visitName(reader, token, value, FIELDS, { form, kind: "record key", besides: STRUCT_KEYS });
  else
    visitName(reader, token, value?.kind === "arguments" ? value : undefined, ["argument"], {
      form,
    });
}

/** The keys given to `Ash.get`. Ash ignores other keys once the primary key or an identity is whole. */
export function visitLookup(
  { project, sites }: Reader,
  node: Node,
  owned: Owned | undefined,
): void {
  const keys = pairsIn(node).map(({ key }) => key);
  if (!sites || ("struct" in node && node.struct)) return;
  if (!owned) return keys.forEach((key) => sites.undecided(key));
  const isWhole = "items" in node && node.items.length === keys.length;
  for (const { resource } of owned.owners) {
    const tenant = resource.multitenancy?.attribute;
    const ways = [
      primaryKeyOf(resource).map(({ name }) => name),
      ...resource.identities.map((identity) => identity.keys),
    ];
    const isFound = ways.some((way) => way.every((name) => name === tenant || byName(keys, name)));
    const candidates = unique(ways.flat()).flatMap((name): CodeCandidate[] => {
      const symbol = fieldSymbol(resource, name);
      return symbol ? [{ name, symbol }] : [];
    });
    for (const key of keys) {
      const { name, at } = key;
      const meant = byName(candidates, name);
      const isWrong = !meant && name !== tenant && isWhole && !isFound;
      const objection = {
        severity: "warning" as const,
        problem: `is not in the primary key or an identity of ${resource.name}`,
        needsNearMiss: !isComplete(project, resource),
      };
      sites.add(
        {
          kind: "name",
          category: "name",
          form: formOfKey(key),
          name,
          at,
          meant,
          candidates: () => candidates,
          objection: isWrong ? objection : undefined,
        },
        owned,
      );
    }
  }
}

/** Visits the keys of a list of options. `inputs` are the action's inputs, which belong in a map before the options. */
export function visitOptions(
  { project, sites }: Reader,
  options: CallArgument | undefined,
  { names, isStrict }: OptionSet,
  inputs: CodeCandidate[] = [],
): void {
  if (!sites) return;
  for (const { key } of keywordListsIn(options).flatMap(pairsIn)) {
    const { name, at } = key;
    const isOption = names.includes(name);
    const input = isOption ? undefined : byName(inputs, name);
    const isWrong = !isOption && project.packages.hasKnownAsh();
    sites.add({
      kind: "option",
      category: "word",
      form: "key",
      name,
      at,
      meant: isOption ? { name } : input,
      candidates: () => names.map((option) => ({ name: option, detail: "option" })),
      objection: isWrong
        ? {
            severity: "warning",
            problem: input
              ? "is an input, but Ash takes a keyword list in this place for options. Give the inputs in a map"
              : "is not an option of this function",
            needsNearMiss: !input && !(isStrict && project.packages.isKnownVersion("ash")),
          }
        : undefined,
    });
  }
}
