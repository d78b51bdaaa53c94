import { unique, uniqueBy } from "../../../../shared/src/collections";
import { isAttribute, isValueField } from "../../../../shared/src/introspection/fields";
import type { Resource, ValueField } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { actorPathsOf } from "../../../../shared/src/references/actor-keys";
import { actorResources } from "../../../../shared/src/references/actors";
import { actorResourceNamed } from "../../../../shared/src/rpc/authorize/actor";
import { Context } from "../../../../shared/src/rpc/context";
import { valueAt, type Json } from "../../../../shared/src/rpc/json";
import { storedResources } from "../../../../shared/src/rpc/store/sample-rows";
import { fieldSummary } from "../ash-summary";
import { ACTOR_KEY, SEED_KEY } from "./actor";
import { plainValues, type RequestChoice, type RequestPlace } from "./choices";
import type { Recipient } from "./playground";

const fieldChoice = (project: Project, field: ValueField): RequestChoice => ({
  label: field.name,
  detail: typeSource(field.type),
  documentation: field.description,
  source: () => fieldSummary(project, field),
  inside: () => plainValues(project, field.type) ?? {},
});

/** The resources that are known to be actors come first. */
function recordChoices(project: Project): RequestChoice[] {
  const actors = actorResources(project);
  return unique([...actors, ...storedResources(project)]).map((resource) => ({
    label: resource.name,
    detail: actors.includes(resource) ? "actor" : undefined,
    meaning: "Runs as a stored record of this resource.",
  }));
}

/** The fields of the known actors, and those that the resource's policies read from the actor. */
function literalKeys(project: Project, subject: Resource): RequestChoice[] {
  const fields = actorResources(project).flatMap((actor) => actor.fields.filter(isValueField));
  const read = actorPathsOf(project, subject.name).flatMap(([key]) => key ?? []);
  return uniqueBy(
    [
      ...fields.map((field) => fieldChoice(project, field)),
      ...read.map(({ name }) => ({ label: name })),
    ],
    ({ label }) => label,
  );
}

/** The choices for the keys `@actor` and `@seed`. `subject` is the resource of the request's action. */
export function stagingChoices(
  { project, side }: Recipient,
  request: Json,
  subject: Resource,
): RequestChoice[] {
  function whereKeys(): RequestChoice[] {
    const name = valueAt(request, [ACTOR_KEY, "record"]);
    const resource =
      typeof name === "string" && actorResourceNamed(new Context(project, side), name);
    return resource
      ? resource.fields.filter(isAttribute).map((one) => fieldChoice(project, one))
      : [];
  }
  const inside = (): RequestPlace => ({
    values: [
      { label: "null", isBare: true, meaning: "Runs with no actor." },
      ...recordChoices(project),
    ],
    keys: [
      {
        label: "record",
        meaning: "The resource of the stored record to run as.",
        inside: () => ({ values: recordChoices(project) }),
      },
      {
        label: "where",
        meaning: "The attributes that the record must have. The first that matches is the actor.",
        inside: () => ({ keys: whereKeys() }),
      },
      {
        label: "literal",
        meaning: "The fields of an actor that is not stored.",
        inside: () => ({ keys: literalKeys(project, subject) }),
      },
    ],
  });
  return [
    {
      label: ACTOR_KEY,
      meaning:
        "Whom to run as, with policies enforced. The request then runs on the built-in store, and is never sent to a server.",
      inside,
    },
    {
      label: SEED_KEY,
      meaning:
        "A seed file. The request runs on a store that holds its records in place of the sample rows. The path starts at the folder of `mix.exs`.",
    },
  ];
}
