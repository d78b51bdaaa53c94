import { byName } from "../../collections";
import { readActionOf } from "../../contract/operators";
import type { Span } from "../../elixir/span";
import type { Atom } from "../../elixir/syntax";
import { clientFields, destinationOf, isRelationship } from "../../introspection/fields";
import type { Action } from "../../model/model";
import type { Project } from "../../model/project";
import { type Side, SIDES } from "../../sides";
import type { Problem, Rule } from "../rule";
import { exposuresIn } from "../support/exposures";
import { code, declaredHere } from "../support/wording";

export const privateAction: Rule = {
  code: "private-action",
  severity: "error",
  documentation: `\`typescript_rpc\` reaches an action that has \`public? false\`: directly, as a \`read_action\`, or as the read
behind a public relationship of an exposed resource. It applies from ash_typescript 0.16, and to \`kotlin_rpc\` from 0.2.`,
  example: {
    resource: `actions do\n  read :audit do\n    public? false\n  end\nend`,
    rpc: "rpc_action :audit_items, :audit",
    remedy:
      "Expose another action, or make this one public. Which is right is a matter of security, so there is no quick fix.",
  },

  domain: (domain, project) =>
    refusingSides(project)
      .flatMap((side) => exposuresIn(domain, side))
      .flatMap((rpc) => {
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
    const sides = refusingSides(project).filter(
      (side) => project.blocksExposing(side, resource.name).length > 0,
    );
    return clientFields(resource)
      .filter(isRelationship)
      .flatMap((relationship) => {
        const destination = destinationOf(project, relationship);
        if (!destination || !sides.some((side) => destination.clients[side].typeName)) return [];
        const read = readActionOf(project, relationship);
        return ifPrivate(
          read,
          relationship.nameAt,
          `Clients can load ${code(relationship.name)}, which reads ${destination.name} through an action that is not public. Give it a public ${code("read_action")}, or make the relationship private.`,
        );
      });
  },
};

function refusingSides(project: Project): Side[] {
  return SIDES.filter(
    (side) =>
      project.library(side).checks.refusesPrivateActions && project.supports("publicActions", side),
  );
}

function ifPrivate(action: Action | undefined, at: Span, message: string): Problem[] {
  if (!action || action.public) return [];
  return [{ at, message, related: declaredHere(action, code(action.name)) }];
}
