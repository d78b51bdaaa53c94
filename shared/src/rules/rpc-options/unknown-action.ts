import { byName } from "../../collections";
import { SIDES } from "../../sides/index";
import type { Rule } from "../rule";
import { didYouMean } from "../support/did-you-mean";
import { exposuresIn } from "../support/exposures";
import { severityOfMissing } from "../support/missing-name";
import { code, declaredHere, itHas } from "../support/wording";

export const unknownAction: Rule = {
  code: "unknown-action",
  severity: "error",
  documentation: `An \`rpc_action\` or \`typed_query\` names an action that the resource does not have.`,
  example: { rpc: "rpc_action :list_items, :raed" },

  domain: (domain, project) =>
    SIDES.flatMap((side) => exposuresIn(domain, side)).flatMap(({ resource: module, action }) => {
      const resource = project.resource(module);
      if (!resource || byName(resource.actions, action.name)) return [];
      const severity = severityOfMissing(project, resource, action.name, resource.actions);
      if (!severity) return [];
      const candidates = resource.actions.filter((candidate) => candidate.public);
      const { hint, fix } = didYouMean(action, candidates);

      return {
        at: action.at,
        severity,
        message: `${module} has no action ${code(action.name)}.${hint || itHas(candidates)}`,
        related: declaredHere(resource, "The resource"),
        fixes: () => [fix],
      };
    }),
};
