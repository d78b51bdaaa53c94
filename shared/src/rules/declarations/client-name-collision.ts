import { uniqueBy } from "../../collections";
import { keyedInputs } from "../../contract/contract";
import { endpointsOf, rpcActionsOn } from "../../introspection/actions";
import { clientNames } from "../../naming/client-names";
import { needsMapping } from "../../naming/validity";
import { argumentRemedies } from "../names/fixes/argument-name";
import { fieldNameRemedies } from "../names/fixes/field-name";
import type { Rule } from "../rule";
import { code, otherIsHere } from "../support/wording";
import { repeatsAmong } from "./clashes";

export const clientNameCollision: Rule = {
  code: "client-name-collision",
  severity: "error",
  readsClientNames: true,
  since: "signatureChecks",
  documentation: `Two inputs of an action in \`typescript_rpc\`, arguments or accepted attributes, have the same name in the
client.`,
  example: {
    resource: `attributes do\n  attribute :list_price, :decimal, public?: true\nend\n\nactions do\n  create :create do\n    accept [:list_price]\n    argument :listPrice, :decimal\n  end\nend`,
    rpc: "rpc_action :create_item, :create",
  },

  resource(resource, project) {
    const names = clientNames(project, "typescript");
    const { fieldNames, argumentNames } = resource.clients.typescript;
    if (fieldNames.gap ?? argumentNames.gap) return [];
    const exposures = rpcActionsOn(project, names.side, resource);

    return uniqueBy(endpointsOf(project, exposures), ({ action }) => action.name).flatMap(
      (endpoint) => {
        const { action } = endpoint;
        const inputs = keyedInputs(names, resource, action);
        return repeatsAmong(inputs, ({ key }) => key).map(({ first, later }) => ({
          at: later.declared.nameAt,
          message:
            `In action ${code(action.name)}, ${later.source} ${code(later.declared.name)} and ${first.source} ${code(first.declared.name)} ` +
            `are both ${code(later.key)} to the client. Map or rename one of them.`,
          related: otherIsHere(first.declared.nameAt),
          fixes() {
            if (later.source === "argument") {
              const { map, rename } = argumentRemedies(project, endpoint, later.declared, names);
              return [map(), rename()];
            }
            const { map, rename } = fieldNameRemedies(project, resource, [later.declared], names);
            return [needsMapping(project, later.declared.name) ? map() : undefined, rename()];
          },
        }));
      },
    );
  },
};
