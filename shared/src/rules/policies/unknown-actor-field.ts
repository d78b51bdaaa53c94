import { unique } from "../../collections";
import { nearMiss } from "../../dsl/near-miss";
import type { Atom } from "../../elixir/syntax";
import { atomOf, itemsOf, type Term } from "../../elixir/term";
import { absenceOf } from "../../introspection/completeness";
import { findField } from "../../introspection/fields";
import { queryForBy, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import { argumentsOf, partsOf } from "../../policies/expression";
import type { Check } from "../../policies/policy";
import { actorResources } from "../../references/actors";
import type { Rule } from "../rule";
import { suggest } from "../support/did-you-mean";
import { code, listOf } from "../support/wording";
import { checksIn, withPolicies } from "./support";

function templatesIn(term: Term): Atom[] {
  const field = atomOf(itemsOf(argumentsOf(term, "actor")?.[0])[0]);
  return field ? [field] : partsOf(term).flatMap(templatesIn);
}

function actorFieldsIn(check: Check): Atom[] {
  if (check.kind === "actor_attribute") return [check.attribute];
  if (check.kind === "relates_to_actor") return check.field ? [check.field] : [];
  return check.kind === "expression" ? templatesIn(check.expression) : [];
}

const KEY_LISTS = [
  /%[\w.]*\{[^{}]*/g,
  /\bdefstruct\b\s*(\[[^\]]*|(.*,\s*)*.*)/g,
  /\b(Map\.(put|put_new|merge)|struct!?|field)[( ].*/g,
];

/** The keys of the maps and structs in a file that mentions actors, since any such map may be an actor. */
const keysNearActors = queryForBy((project: Project, file) => {
  const text = project.sources.text(file) ?? "";
  const lists = /actor/i.test(text) ? KEY_LISTS.flatMap((list) => text.match(list) ?? []) : [];
  const keys = lists.flatMap((list) => list.match(/(?<=:)[\w?]+|[\w?]+(?=:\s)/g) ?? []);
  return unique(keys).sort();
}, stableQueryBy);

/** If no actor can have a field, gives the actor resources and the field that was probably meant. */
const lackOf = queryForBy((project: Project, name) => {
  const actors = actorResources(project);
  const mayHave = (actor: (typeof actors)[number]) =>
    findField(actor, name) !== undefined || absenceOf(project, actor, name) !== "certain";
  if (actors.length === 0 || actors.some(mayHave)) return undefined;
  if (project.sources.files().some((file) => keysNearActors(project, file).includes(name)))
    return undefined;
  const isElsewhere = project.resourceNames().some((one) => findField(project.resource(one), name));
  const fields = actors.flatMap((actor) => actor.fields.map((field) => field.name));
  return {
    actors: actors.map((actor) => actor.name),
    meant: isElsewhere ? undefined : nearMiss(name, fields),
  };
}, stableQueryBy);

export const unknownActorField: Rule = {
  code: "unknown-actor-field",
  severity: "warning",
  documentation: `A policy reads a field that no resource which is used as the actor has, so Ash finds nothing there. Any map or struct
can be an actor too, so the rule is silent about a key that one has in a file that mentions actors. It is a warning for a near
miss of a field's name, and otherwise information.`,
  example: withPolicies(
    `policy action_type(:read) do\n  authorize_if relates_to_actor_via(:manager)\n  authorize_if actor_attribute_equals(:admn, true)\nend`,
    `attributes do\n  uuid_primary_key :id\n  attribute :admin, :boolean\nend\n\nrelationships do\n  belongs_to :manager, App.Item\nend`,
  ),

  module: (module, project) =>
    checksIn(project, module)
      .flatMap(actorFieldsIn)
      .filter(({ name }) => !/^(_|calculations$|aggregates$)/.test(name))
      .flatMap((field) => {
        const lack = lackOf(project, field.name);
        if (!lack) return [];
        const { hint, fix } = suggest(field, lack.meant);
        const which = lack.actors.length > 1 ? "the known actors" : "the only known actor";
        return {
          at: field.at,
          severity: lack.meant ? undefined : "information",
          message: `${code(field.name)} is not a field of ${listOf(lack.actors, "or")}, ${which}.${hint}`,
          fixes: () => [fix],
        };
      }),
};
