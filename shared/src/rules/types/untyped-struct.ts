import { keyword } from "../../elixir/term";
import type { Rule } from "../rule";
import { surfaceOf } from "../support/client-surface";
import { code } from "../support/wording";

export const untypedStruct: Rule = {
  code: "untyped-struct",
  severity: "error",
  since: "typedStructsOnly",
  documentation: `A \`:struct\` that reaches the client has no \`fields\`, and is no \`instance_of\` a resource.`,
  example: {
    resource: `attributes do\n  attribute :origin, :struct, public?: true\nend`,
    remedy: "Give it `fields`, use an `Ash.TypedStruct` as the type, or make it a `:map`.",
  },

  resource: (resource, project) =>
    surfaceOf(project, resource.name).uses.flatMap(({ shape, holder, type }) => {
      if (shape.kind !== "untyped" || shape.container !== "struct" || type.fromDump) return [];
      const { instanceOf } = shape;
      // An `instance_of` module whose source is not found may be a resource.
      if (!instanceOf && keyword(shape.constraints, "instance_of")) return [];
      const advice = instanceOf?.subtype
        ? `Use ${instanceOf.name} itself as the type.`
        : `Give it ${code("fields")}, or make it a ${code(":map")}.`;
      return {
        at: holder.nameAt,
        message: `The type of ${code(holder.name)} holds a struct without fields, which the client cannot describe. ${advice}`,
      };
    }),
};
