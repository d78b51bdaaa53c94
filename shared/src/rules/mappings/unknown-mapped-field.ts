import { byName } from "../../collections";
import { clientFields, findField } from "../../introspection/fields";
import { mappedEntry } from "../../model/options";
import { isInvalidName } from "../../naming/validity";
import type { Rule } from "../rule";
import { didYouMean } from "../support/did-you-mean";
import { removeFix } from "../support/fixes";
import { severityOfMissing } from "../support/missing-name";
import { code, declaredHere } from "../support/wording";

export const unknownMappedField: Rule = {
  code: "unknown-mapped-field",
  severity: "error",
  documentation: `A key of \`field_names\` in \`typescript\` is not a public field of the resource. The Kotlin library
lets such keys pass.`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names line_1: "line1", line_2: "line2"\nend\n\nattributes do\n  attribute :line_1, :string, public?: true\nend`,
  },

  resource(resource, project) {
    const { hasExtension, fieldNames } = resource.clients.typescript;
    if (!hasExtension) return [];
    const visible = clientFields(resource);
    const unmapped = visible.filter(
      ({ name }) => isInvalidName(name) && !mappedEntry(fieldNames, name),
    );

    return fieldNames.entries
      .filter(({ key }) => !byName(visible, key.name))
      .flatMap(({ key }) => {
        const hidden = findField(resource, key.name);
        const severity = severityOfMissing(project, resource, key.name, visible);
        // A transformer may make a field public.
        if (!severity || (hidden && resource.gaps.length > 0)) return [];
        const { hint, fix } = didYouMean(key, hidden ? [] : unmapped);
        const why = !hidden
          ? `${resource.name} has no such field`
          : hidden.public
            ? "it has `field?: false`"
            : "it is not public";
        return {
          at: key.at,
          severity,
          message: `${code(key.name)} cannot be mapped: ${why}.${hint || " Remove the mapping."}`,
          related: declaredHere(hidden),
          fixes: () => [fix, removeFix("the mapping", key.at, !fix)],
        };
      });
  },
};
