import { byName } from "../../collections";
import { atomsOf, gapIn } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findField } from "../../introspection/fields";
import type { Field } from "../../model/model";
import { sectionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import type { Problem, Rule } from "../rule";
import { code, listOf } from "../support/wording";

export const invalidFieldPolicy: Rule = {
  code: "invalid-field-policy",
  severity: "error",
  documentation: `Once a resource has field policies, they must cover each public field that is not in the primary key, and no other.
\`private_fields :include\` extends that to private fields. Without a primary read action, it is a warning.`,
  example: {
    use: "authorizers: [Ash.Policy.Authorizer]",
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :name, :string, public?: true\n  attribute :email, :string, public?: true\nend\n\npolicies do\n  policy always() do\n    authorize_if always()\n  end\nend\n\nfield_policies do\n  field_policy :email do\n    authorize_if actor_present()\n  end\nend`,
    remedy: "Add a `field_policy :*` for the other fields.",
  },

  resource(resource, project) {
    const section = sectionOf(resource, "field_policies");
    const lists = section?.statement.body.flatMap(
      ({ name, args }) => (name.startsWith("field_policy") && args[0]) || [],
    );
    if (!section || !lists?.length || lists.some(gapIn) || !isComplete(project, resource))
      return [];
    const includesPrivate = section.atom("private_fields")?.name === "include";
    const isCovered = (field: Field) =>
      field.kind !== "relationship" &&
      (field.public || includesPrivate) &&
      !(field.kind === "attribute" && field.primaryKey);
    const named = lists.flatMap(atomsOf);
    const strays = named.flatMap(({ name, at }): Problem | Problem[] => {
      const field = findField(resource, name);
      if (!field || field.kind === "relationship" || isCovered(field)) return [];
      return {
        at,
        message: `${code(name)} is ${field.public ? "in the primary key" : "private"}, so no field policy can be on it.`,
      };
    });
    if (!primaryAction(resource, "read"))
      strays.push({
        at: section.statement.nameAt,
        severity: "warning",
        message: "Field policies need a primary read action.",
      });
    // `:*` covers the rest, and a misspelt name has its own finding.
    if (named.some(({ name }) => !findField(resource, name))) return strays;
    const left = resource.fields
      .filter((field) => isCovered(field) && !byName(named, field.name))
      .filter((field) => field.kind !== "calculation" || field.isField)
      .map(({ name }) => code(name));
    const message = `No field policy covers ${listOf(left)}.`;
    return left.length > 0 ? [...strays, { at: section.statement.nameAt, message }] : strays;
  },
};
