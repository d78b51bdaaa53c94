import type { Fix } from "../../../editing/change";
import { stringSource } from "../../../elixir/quoted-text";
import type { Resource } from "../../../model/model";
import type { Project } from "../../../model/project";
import type { Side } from "../../../sides/index";
import { replaceTerm } from "../../support/fixes";
import { code } from "../../support/wording";
import { freeTypeName } from "./free-names";
import { addClientOption } from "./mappings";

/** Gives a resource a `type_name` that no other resource has. */
export function typeNameFix(project: Project, resource: Resource, side: Side): Fix {
  const source = stringSource(freeTypeName(project, resource, side));
  const current = resource.clients[side].typeName;
  return {
    title: `Set ${code(`type_name ${source}`)}`,
    // Replacing an existing name would break the imports of front ends.
    preferred: !current,
    changes: current
      ? [replaceTerm(current, source)]
      : addClientOption(project, resource, side, "type_name", source),
  };
}
