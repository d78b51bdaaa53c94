import { aggregatedField } from "../../introspection/fields";
import { isComplete } from "../../introspection/completeness";
import type { Aggregate, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { builtInName, typeSource } from "../../model/type-ref";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";

const NO_NUMBER = /^(string|ci_string|atom|boolean|uuid|uuid_v7|date|.*datetime.*|map|binary)$/;

function problemsOf(project: Project, resource: Resource, aggregate: Aggregate): Problem[] {
  const { name, nameAt, field, function: kind } = aggregate;
  if (!field) {
    if (!/^(sum|avg|min|max)$/.test(kind)) return [];
    // The client's generator looks up the field's type, and stops.
    const isGenerated = aggregate.public && resource.clients.typescript.hasExtension;
    const message = `${code(name)} needs the field that it aggregates, after its path.`;
    return [{ at: nameAt, severity: isGenerated ? "error" : "warning", message }];
  }
  const source = /^(sum|avg)$/.test(kind)
    ? aggregatedField(project, resource, aggregate)
    : undefined;
  if (!source || source.kind === "relationship" || source.kind === "aggregate") return [];
  const { type } = source;
  const isWrong =
    type.kind === "named" ? NO_NUMBER.test(builtInName(type.module) ?? "") : type.kind === "array";
  const message = `${code(kind)} takes numbers, and ${code(field.name)} is of type ${code(typeSource(type))}.`;
  return isWrong ? [{ at: field.at, message }] : [];
}

export const invalidAggregate: Rule = {
  code: "invalid-aggregate",
  severity: "warning",
  documentation: `A \`sum\`, \`avg\`, \`min\` or \`max\` names no field, or a \`sum\` or \`avg\` is over a field that holds no numbers.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `relationships do\n  belongs_to :parent, App.Item\nend\n\naggregates do\n  sum :total, :parent, :id\nend`,
    remedy: "Name a numeric field.",
  },

  resource: (resource, project) =>
    resource.fields.flatMap((field) =>
      field.kind === "aggregate" && !field.addedBy && isComplete(project, resource)
        ? problemsOf(project, resource, field)
        : [],
    ),
};
