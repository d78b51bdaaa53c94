import { byName } from "../../collections";
import type { Atom } from "../../elixir/syntax";
import type { Endpoint } from "../../introspection/actions";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import type { Problem, Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code, declaredHere, whyInvalid } from "../support/wording";
import { pairsSource } from "./fixes/mappings";
import { metadataRemedies } from "./fixes/metadata-name";
import { refusedKeys, refusedName } from "./refused-keys";

export const invalidMetadataName: Rule = {
  code: "invalid-metadata-name",
  severity: "error",
  documentation: `A metadata field that \`show_metadata\` lists has a question mark, or an underscore before a
digit, in its name or in the name that it is mapped to. Metadata that is shown only by default escapes
the real verifier before ash_typescript 0.20; see \`non-identifier\` for that.`,
  example: {
    resource: `actions do\n  read :timed do\n    metadata :cached?, :boolean\n  end\nend`,
    rpc: `rpc_action :timed_items, :timed, show_metadata: [:cached?]`,
  },

  resource: (resource, project) =>
    project.supports("clientNameChecks") ? refusedKeys(project, resource, "metadata") : [],

  domain(domain, project) {
    if (project.supports("clientNameChecks")) return [];
    return endpointsIn(project, domain, "typescript").flatMap((endpoint) => {
      const { showMetadata } = endpoint.rpc;
      if (showMetadata === "all") return [];
      return showMetadata.flatMap((shown) => check(project, endpoint, shown) ?? []);
    });
  },
};

function check(project: Project, endpoint: Endpoint, shown: Atom): Problem | undefined {
  const { rpc, action } = endpoint;
  const refused = refusedName(rpc.metadataNames, shown.name, rpc.side);
  if (!refused) return undefined;
  const { entry, effective } = refused;
  const names = clientNames(project, rpc.side);
  const { pair, newName, map, rename } = metadataRemedies(project, endpoint, shown.name);
  const related = declaredHere(byName(action.metadata, shown.name), "The metadata");
  if (entry) {
    const subject = `The name that metadata ${code(shown.name)} is mapped to`;
    return {
      at: entry.value.at,
      message: `${whyInvalid(subject, effective, names)} Map it to ${code(pair[1])} instead.`,
      related,
      fixes: () => [map()],
    };
  }
  const option = `metadata_field_names ${pairsSource(names.mappedValue, [pair])}`;
  return {
    at: shown.at,
    message: `${whyInvalid(`Metadata ${code(shown.name)}`, shown.name, names)} Map it with ${code(option)}, or rename it to ${code(newName)}.`,
    related,
    fixes: () => [map(), rename()],
  };
}
