import { uniqueBy } from "../../collections";
import { stepsOf } from "../../model/steps";
import type { Context } from "../context";
import { Refusal, required, type Fault } from "../errors";
import type { Json } from "../json";
import { parseRequest, type Request } from "./request";

/** The attributes that a create lacks, where no change could supply them. */
function missingAttributes({ endpoint: { resource, action, inputs }, input }: Request): Fault[] {
  if (action.type !== "create" || stepsOf(resource, action).some(({ kind }) => kind === "change"))
    return [];
  return inputs
    .filter(
      (one) =>
        one.required &&
        one.source === "attribute" &&
        one.declared.name !== resource.multitenancy?.attribute,
    )
    .filter(
      ({ declared: { name } }) =>
        (input.attributes[name] ?? null) === null && !input.invalid.has(name),
    )
    .map(({ key }) => required([key]));
}

/** Everything that stage 1 finds wrong with a request, where the server stops at the first. */
export function allProblems(context: Context, json: Json): Fault[] {
  try {
    const request = parseRequest(context, json, "run");
    const refused = request.refusals.flatMap(({ problems }) => problems);
    return [
      ...uniqueBy([...refused, ...request.input.problems], ({ type, pointer, fields, vars }) =>
        JSON.stringify([type, pointer, fields, vars]),
      ),
      ...missingAttributes(request),
    ];
  } catch (error) {
    if (error instanceof Refusal) return error.problems;
    throw error;
  }
}
