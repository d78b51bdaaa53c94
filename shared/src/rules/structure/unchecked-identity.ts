import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";
import { optionOf } from "../../model/options";
import { isComplete } from "../../introspection/completeness";
import { booleanOf, type Term } from "../../elixir/term";

const mayBeOn = (value: Term | undefined) => value !== undefined && booleanOf(value) !== false;

export const uncheckedIdentity: Rule = {
  code: "unchecked-identity",
  severity: "warning",
  documentation: `The ETS and Mnesia data layers cannot enforce an identity, so Ash has to look before it writes. That takes
\`pre_check?\` or \`pre_check_with\`, and a primary read action.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :code, :string\nend\n\nidentities do\n  identity :unique_code, [:code]\nend`,
  },

  resource(resource, project) {
    if (resource.identities.length === 0 || !isComplete(project, resource)) return [];
    // Ash's own tests opt out by defining this function.
    const isExempt = project.module(resource.name)?.expansion.functions.has("testing_identities");
    const needsCheck = /^Ash\.DataLayer\.(Ets|Mnesia)$/.test(resource.dataLayer ?? "") && !isExempt;
    const canRead = resource.actions.some(({ type, primary }) => type === "read" && primary);
    return resource.identities.flatMap((identity): Problem[] => {
      const { name, nameAt: at } = identity;
      const checks = (when: string) =>
        [`${when}_check?`, `${when}_check_with`].some((option) =>
          mayBeOn(optionOf(identity, option)),
        );
      if (!canRead && (checks("pre") || checks("eager")))
        return [
          {
            at,
            message: `${code(name)} is checked by reading, and ${resource.name} has no primary read action.`,
          },
        ];
      if (!needsCheck || checks("pre")) return [];
      const message = `${resource.dataLayer ?? ""} cannot enforce ${code(name)}, so it needs ${code("pre_check? true")}.`;
      return [
        { at, message, fixes: () => [setOptionFix(resource, identity, "pre_check?", "true")] },
      ];
    });
  },
};
