import { contractOf } from "../../contract/contract";
import { clientFields } from "../../introspection/fields";
import { clientNames } from "../../naming/client-names";
import { SIDES } from "../../sides/index";
import { metadataRemedies } from "../names/fixes/metadata-name";
import type { Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code, declaredHere } from "../support/wording";

export const metadataShadowsField: Rule = {
  code: "metadata-shadows-field",
  severity: "information",
  yieldsToErrors: true,
  documentation: `A read merges its metadata into each record, so metadata with the client name of a field hides that field.
Mutations return theirs apart, and are not affected. From ash_typescript 0.20 it is an error.`,
  example: {
    resource: `attributes do\n  attribute :score, :integer, public?: true\nend\n\nactions do\n  read :ranked do\n    metadata :score, :float\n  end\nend`,
    rpc: "rpc_action :ranked_items, :ranked",
  },

  domain: (domain, project) =>
    SIDES.flatMap((side) => endpointsIn(project, domain, side))
      .filter(({ action }) => action.type === "read" && action.metadata.length > 0)
      .flatMap((endpoint) => {
        const { rpc, resource } = endpoint;
        const names = clientNames(project, rpc.side);
        return contractOf(project, endpoint).metadata.flatMap(({ key: clientName, declared }) => {
          const { name, nameAt } = declared;
          const field = clientFields(resource).find(
            (candidate) => names.field(resource, candidate.name) === clientName,
          );
          if (!field) return [];
          return {
            at: nameAt,
            severity: project.supports("clientNameChecks", rpc.side) ? "error" : undefined,
            message: `In the records of ${code(rpc.name)}, metadata ${code(name)} takes the place of the field ${code(clientName)}. Map it to another name.`,
            related: declaredHere(field, "The field"),
            fixes: () => [metadataRemedies(project, endpoint, name).map()],
          };
        });
      }),
};
