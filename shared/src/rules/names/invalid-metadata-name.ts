import { byName } from "../../collections";
import { textOf } from "../../elixir/term";
import type { Endpoint } from "../../introspection/actions";
import type { Declared } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { isInvalidName } from "../../naming/validity";
import type { Problem, Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code, whyInvalid } from "../support/wording";
import { pairsSource } from "./fixes/mappings";
import { metadataRemedies } from "./fixes/metadata-name";
import { refusedKeys } from "./refused-keys";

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

  domain: (domain, project) =>
    (project.supports("clientNameChecks")
      ? []
      : endpointsIn(project, domain, "typescript")
    ).flatMap((endpoint) => {
      const { showMetadata, metadataNames } = endpoint.rpc;
      if (showMetadata === "all" || metadataNames.gap) return [];
      return showMetadata.flatMap(
        (shown) =>
          check(project, endpoint, { name: shown.name, nameAt: shown.at, at: shown.at }) ?? [],
      );
    }),
};

function check(project: Project, endpoint: Endpoint, shown: Declared): Problem | undefined {
  const { rpc, action } = endpoint;
  const value = mappedEntry(rpc.metadataNames, shown.name)?.value;
  const effective = value ? textOf(value) : shown.name;
  if (!effective || !isInvalidName(effective)) return undefined;

  const names = clientNames(project, rpc.side);
  const { pair, newName, map, rename } = metadataRemedies(project, endpoint, shown.name);
  const declared = byName(action.metadata, shown.name);
  const related = declared
    ? [{ at: declared.nameAt, message: "The metadata is declared here." }]
    : [];
  if (value) {
    const subject = `The name that metadata ${code(shown.name)} is mapped to`;
    return {
      at: value.at,
      message: `${whyInvalid(subject, effective, names)} Map it to ${code(pair[1])} instead.`,
      related,
      fixes: () => [map()],
    };
  }
  const option = `metadata_field_names ${pairsSource(names.mappedValue, [pair])}`;
  return {
    at: shown.nameAt,
    message: `${whyInvalid(`Metadata ${code(shown.name)}`, shown.name, names)} Map it with ${code(option)}, or rename it to ${code(newName)}.`,
    related,
    fixes: () => [map(), rename()],
  };
}
