import { LIBRARIES, SIDES } from "../../sides/index";
import { typeNameFix } from "../names/fixes/type-name";
import type { Rule } from "../rule";
import { code } from "../support/wording";

export const missingTypeName: Rule = {
  code: "missing-type-name",
  severity: "error",
  documentation: `A \`typescript\` or \`kotlin_multiplatform\` section has no \`type_name\`, or a resource in \`typescript_rpc\` has
no \`typescript\` section at all.`,
  example: { resource: "typescript do\nend" },

  resource: (resource, project) =>
    SIDES.flatMap((side) => {
      const { hasExtension, typeName, at } = resource.clients[side];
      if (!hasExtension || typeName || resource.gaps.length > 0) return [];
      const [block] = LIBRARIES[side].checks.requiresSection
        ? project.blocksExposing(side, resource.name)
        : [];
      if (!at && !block) return [];
      return {
        at: resource.nameAt,
        message: `${resource.name} needs a ${code("type_name")} in its ${code(LIBRARIES[side].section)} section, to name its ${LIBRARIES[side].language} type.`,
        related: block ? [{ at: block.nameAt, message: "It is exposed here." }] : [],
        fixes: () => [typeNameFix(project, resource, side)],
      };
    }),
};
