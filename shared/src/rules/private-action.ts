import { byName } from "../collections";
import { clientFields, destinationOf, isRelationship } from "../introspection/fields";
import type { Action } from "../model/model";
import { exposuresIn } from "./support/exposures";
import type { Problem, Rule } from "./rule";
import { code } from "./support/wording";

export const privateAction: Rule = {
  code: "private-action",
  severity: "error",
  since: "publicActions",
  documentation: `\`typescript_rpc\` reaches an action that has \`public? false\`: directly, as a \`read_action\`, or as the read
behind a public relationship of an exposed resource.`,
  example: {
    resource: `actions do\n  read :audit do\n    public? false\n  end\nend`,
    rpc: "rpc_action :audit_items, :audit",
    remedy:
      "Expose another action, or make this one public. Which is right is a matter of security, so there is no quick fix.",
  },

  domain: (domain, project) =>
    exposuresIn(domain, "typescript").flatMap((rpc) =>
      [
        rpc.action,
        ...(rpc.kind === "rpc_action" && rpc.readAction ? [rpc.readAction] : []),
      ].flatMap(({ name, at }) =>
        ifPrivate(byName(project.resource(rpc.resource)?.actions, name), {
          at,
          message: `Action ${code(name)} is not public, so ${code(rpc.name)} cannot use it. Make it public, or use another.`,
        }),
      ),
    ),

  resource(resource, project) {
    if (project.blocksExposing("typescript", resource.name).length === 0) return [];
    return clientFields(resource)
      .filter(isRelationship)
      .flatMap((relationship) => {
        const destination = destinationOf(project, relationship);
        if (!destination?.clients.typescript.typeName) return [];
        const read = relationship.readAction
          ? byName(destination.actions, relationship.readAction.name)
          : destination.actions.find(({ type, primary }) => type === "read" && primary);
        return ifPrivate(read, {
          at: relationship.nameAt,
          message: `Clients can load ${code(relationship.name)}, which reads ${destination.name} through an action that is not public. Give it a public ${code("read_action")}, or make the relationship private.`,
        });
      });
  },
};

function ifPrivate(action: Action | undefined, problem: Problem): Problem[] {
  if (!action || action.public) return [];
  return [
    {
      ...problem,
      related: [{ at: action.nameAt, message: `${code(action.name)} is declared here.` }],
    },
  ];
}
