import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { setOptionFix } from "./fixes/declare";
import { optionOf } from "../../model/options";
import { isComplete } from "../../introspection/completeness";
import { findField } from "../../introspection/fields";
import { useOption } from "../../model/dsl-module";
import { booleanOf, isNil, type Term } from "../../elixir/term";

const mayBeOn = (value: Term | undefined) => value !== undefined && booleanOf(value) !== false;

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
    const canRead = resource.actions.some(({ type, primary }) => type === "read" && primary);
    return resource.identities.flatMap((identity): Problem[] => {
      const { name, nameAt: at } = identity;
      const checks = (when: string) =>
        [`${when}_check?`, `${when}_check_with`].some((option) =>
          mayBeOn(optionOf(identity, option)),
        );
      const inferred = ["pre", "eager"].find(
        (when) =>
          booleanOf(optionOf(identity, `${when}_check?`)) &&
          !optionOf(identity, `${when}_check_with`),
      );
      if (inferred && hasNoDomain) {
        const message = `${resource.name} names no domain, so ${code(name)} needs ${code(`${inferred}_check_with`)}.`;
        return [{ at, severity: "error", message }];
      }
      const computed = identity.keys.find(
        (key) => findField(resource, key)?.kind === "calculation",
      );
      if (computed && (checks("pre") || checks("eager")))
        return [
          {
            at,
            message: `${code(name)} has the calculation ${code(computed)}, so Ash cannot check it before it writes.`,
          },
        ];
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
