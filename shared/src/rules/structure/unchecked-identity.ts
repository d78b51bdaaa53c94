import { booleanOf, isNil } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findField } from "../../introspection/fields";
import { useOption } from "../../model/dsl-module";
import type { Identity } from "../../model/model";
import { optionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";

/** Whether Ash may look for a duplicate before it writes. An unknown option value counts as on. */
export function mayCheck(identity: Identity, when: "pre" | "eager"): boolean {
  return [`${when}_check?`, `${when}_check_with`].some((option) => {
    const value = optionOf(identity, option);
    return value !== undefined && booleanOf(value) !== false;
  });
}

export const uncheckedIdentity: Rule = {
  code: "unchecked-identity",
  severity: "warning",
  documentation: `The ETS and Mnesia data layers cannot enforce an identity, so Ash has to look before it writes. That takes
\`pre_check?\` or \`pre_check_with\`, a primary read action, a domain, and keys that are attributes.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :code, :string\nend\n\nidentities do\n  identity :unique_code, [:code]\nend`,
  },

  resource(resource, project) {
    if (resource.identities.length === 0 || !isComplete(project, resource)) return [];
    // Ash's own tests opt out by defining this function.
    const isExempt = project.module(resource.name)?.expansion.functions.has("testing_identities");
    const needsCheck = /^Ash\.DataLayer\.(Ets|Mnesia)$/.test(resource.dataLayer ?? "") && !isExempt;
    const dsl = project.dsl(resource.name);
    const hasNoDomain = !!dsl && isNil(useOption(dsl, "domain"));

    return resource.identities.flatMap((identity): Problem[] => {
      const { name, nameAt: at } = identity;
      const inferred = ["pre", "eager"].find(
        (when) =>
          booleanOf(optionOf(identity, `${when}_check?`)) &&
          !optionOf(identity, `${when}_check_with`),
      );
      if (inferred && hasNoDomain) {
        const message = `${resource.name} names no domain, so ${code(name)} needs ${code(`${inferred}_check_with`)}.`;
        return [{ at, severity: "error", message }];
      }
      if (mayCheck(identity, "pre") || mayCheck(identity, "eager")) {
        const computed = identity.keys.find(
          (key) => findField(resource, key)?.kind === "calculation",
        );
        if (computed) {
          const message = `${code(name)} has the calculation ${code(computed)}, so Ash cannot check it before it writes.`;
          return [{ at, message }];
        }
        if (!primaryAction(resource, "read")) {
          const message = `${code(name)} is checked by reading, and ${resource.name} has no primary read action.`;
          return [{ at, message }];
        }
      }
      if (!needsCheck || mayCheck(identity, "pre")) return [];
      const message = `${resource.dataLayer ?? ""} cannot enforce ${code(name)}, so it needs ${code("pre_check? true")}.`;
      return [
        { at, message, fixes: () => [setOptionFix(resource, identity, "pre_check?", "true")] },
      ];
    });
  },
};
