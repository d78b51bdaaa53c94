import { byName } from "../../collections";
import { PRIMARY_KEY, type Endpoint } from "../../introspection/actions";
import { findField, primaryKeyOf } from "../../introspection/fields";
import type { Project } from "../../model/project";
import { SIDES } from "../../sides/index";
import type { Problem, Rule } from "../rule";
import { didYouMean } from "../support/did-you-mean";
import { endpointsIn } from "../support/exposures";
import { code, declaredHere, itHas } from "../support/wording";

export const unknownIdentity: Rule = {
  code: "unknown-identity",
  severity: "error",
  documentation: `An exposed update or destroy finds its record by an identity that the resource does not have, or by the
primary key of a resource that has none.`,
  example: {
    resource: `attributes do\n  attribute :sku, :string, public?: true\nend\n\nidentities do\n  identity :unique_sku, [:sku]\nend\n\nactions do\n  defaults [:destroy]\nend`,
    rpc: "rpc_action :delete_item, :destroy, identities: [:sku]",
  },

  domain: (domain, project) =>
    SIDES.flatMap((side) => endpointsIn(project, domain, side)).flatMap((endpoint) =>
      check(project, endpoint),
    ),
};

function check(project: Project, { rpc, resource, action }: Endpoint): Problem[] {
  if ((action.type !== "update" && action.type !== "destroy") || resource.gaps.length > 0)
    return [];
  const related = declaredHere(resource, "The resource");
  const hasKey = primaryKeyOf(resource).length > 0;

  const identities = rpc.identities ?? [{ name: PRIMARY_KEY, at: rpc.nameAt }];
  return identities.flatMap((identity): Problem[] => {
    if (identity.name === PRIMARY_KEY) {
      const advice = project.library(rpc.side).checks.allowsNoIdentity
        ? "Give it one, or set `identities` to its identities or to `[]`."
        : "Give it one.";
      const message = `${code(rpc.name)} finds its record by primary key, and ${resource.name} has none. ${advice}`;
      return hasKey ? [] : [{ at: identity.at, message, related }];
    }
    const keys = byName(resource.identities, identity.name)?.keys;
    if (keys)
      return keys
        .filter((key) => findField(resource, key)?.kind === "relationship")
        .map((key) => ({
          at: identity.at,
          message: `${code(identity.name)} has the relationship ${code(key)} among its keys, so no client type can be made for it.`,
          related,
        }));
    const candidates = [...resource.identities, ...(hasKey ? [{ name: PRIMARY_KEY }] : [])];
    // Naming the attribute instead of its identity is the usual slip.
    const byKey = resource.identities.find(
      ({ keys }) => keys.length === 1 && keys[0] === identity.name,
    );
    const { hint, fix } = didYouMean(identity, candidates, byKey?.name);

    const message = `${resource.name} has no identity ${code(identity.name)}.${hint || itHas(candidates)}`;
    return [{ at: identity.at, message, related, fixes: () => [fix] }];
  });
}
