import { byName } from "../../collections";
import { readActionOf } from "../../contract/operators";
import type { Span } from "../../elixir/span";
import type { Atom } from "../../elixir/syntax";
import { clientFields, destinationOf, isRelationship } from "../../introspection/fields";
import type { Action } from "../../model/model";
import type { Problem, Rule } from "../rule";
import { exposuresIn } from "../support/exposures";
import { code } from "../support/wording";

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
    exposuresIn(domain, "typescript").flatMap((rpc) => {
      const actions = project.resource(rpc.resource)?.actions;
      const check = ({ name, at }: Atom) =>
        ifPrivate(
          byName(actions, name),
          at,
          `Action ${code(name)} is not public, so ${code(rpc.name)} cannot use it. Make it public, or use another.`,
        );
      const read = rpc.kind === "rpc_action" ? rpc.readAction : undefined;
      return read ? [...check(rpc.action), ...check(read)] : check(rpc.action);
    }),

  resource(resource, project) {
    if (project.blocksExposing("typescript", resource.name).length === 0) return [];
    return clientFields(resource)
      .filter(isRelationship)
      .flatMap((relationship) => {
        const destination = destinationOf(project, relationship);
        if (!destination?.clients.typescript.typeName) return [];
        const read = readActionOf(project, relationship);
        return ifPrivate(
          read,
          relationship.nameAt,
          `Clients can load ${code(relationship.name)}, which reads ${destination.name} through an action that is not public. Give it a public ${code("read_action")}, or make the relationship private.`,
        );
      });
  },
};

function ifPrivate(action: Action | undefined, at: Span, message: string): Problem[] {
  if (!action || action.public) return [];
  const related = [{ at: action.nameAt, message: `${code(action.name)} is declared here.` }];
  return [{ at, message, related }];
}
