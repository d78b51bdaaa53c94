import { findField } from "../../introspection/fields";
import { clientNames } from "../../naming/client-names";
import { needsMapping } from "../../naming/validity";
import type { Rule } from "../rule";
import { removeFix } from "../support/fixes";
import { code, declaredHere } from "../support/wording";

export const needlessMapping: Rule = {
  code: "needless-mapping",
  severity: "error",
  documentation: `\`field_names\` in \`typescript\` maps a name that is valid as it is. ash_typescript allows a mapping
only for a name with a question mark or an underscore before a digit, and from 0.20 for any that is no identifier.`,
  example: {
    resource: `typescript do\n  type_name "Item"\n  field_names unit_price: "price"\nend\n\nattributes do\n  attribute :unit_price, :decimal, public?: true\nend`,
  },

  resource(resource, project) {
    const { hasExtension, fieldNames } = resource.clients.typescript;
    return (hasExtension ? fieldNames.entries : [])
      .filter(({ key }) => !needsMapping(project, key.name))
      .map(({ key }) => {
        const seenAs = clientNames(project, "typescript").format(key.name);
        return {
          at: key.at,
          message: `ash_typescript maps only invalid names, and ${code(key.name)} is not one. Remove the mapping, and the client sees ${code(seenAs)}.`,
          related: declaredHere(findField(resource, key.name)),
          fixes: () => [removeFix("the mapping", key.at, true)],
        };
      });
  },
};
