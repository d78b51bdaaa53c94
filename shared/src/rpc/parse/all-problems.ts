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
  const isMissing = (name: string) =>
    name !== resource.multitenancy?.attribute &&
    (input.attributes[name] ?? null) === null &&
    !input.invalid.has(name);
  return inputs
    .filter((one) => one.required && one.source === "attribute" && isMissing(one.declared.name))
    .map(({ key }) => required([key]));
}

/** Every fault that stage 1 finds in a request, for the editor. The server reports only the first. */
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
