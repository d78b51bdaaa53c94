import { byName } from "../../collections";
import { stringOf } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import { metadataRemedies } from "../names/fixes/metadata-name";
import type { Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code } from "../support/wording";

export const metadataNameConflict: Rule = {
  code: "metadata-name-conflict",
  severity: "error",
  readsClientNames: true,
  documentation: `Metadata that \`show_metadata\` lists is mapped to the same name as a field is in \`field_names\`. Other overlaps
pass the real verifier; see \`metadata-shadows-field\`, which covers this too from ash_typescript 0.20.`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names sold?: "isSold"\nend\n\nattributes do\n  attribute :sold?, :boolean, public?: true\nend\n\nactions do\n  read :timed do\n    metadata :cached?, :boolean\n  end\nend`,
    rpc: `rpc_action :timed_items, :timed do\n  show_metadata [:cached?]\n  metadata_field_names cached?: "isSold"\nend`,
  },

  domain(domain, project) {
    if (project.supports("clientNameChecks")) return [];
    return endpointsIn(project, domain, "typescript").flatMap((endpoint) => {
      const { rpc, resource, action } = endpoint;
      const shown = rpc.showMetadata === "all" ? [] : rpc.showMetadata;
      return rpc.metadataNames.entries.flatMap(({ key, value }) => {
        const name = byName(shown, key.name) && stringOf(value);
        const field = resource.clients.typescript.fieldNames.entries.find(
          (entry) =>
            name && stringOf(entry.value) === name && findField(resource, entry.key.name)?.public,
        );
        if (!name || !field) return [];
        return {
          at: value.at,
          message: `Metadata ${code(key.name)} and field ${code(field.key.name)} are both mapped to ${code(name)}. Map one of them to another name.`,
          related: [
            { at: field.value.at, message: "The field is mapped here." },
            ...action.metadata
              .filter((one) => one.name === key.name)
              .map(({ nameAt }) => ({ at: nameAt, message: "The metadata is declared here." })),
          ],
          fixes: () => [metadataRemedies(project, endpoint, key.name).map()],
        };
      });
    });
  },
};
