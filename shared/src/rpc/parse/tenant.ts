import type { Endpoint } from "../../introspection/actions";
import { optionOf } from "../../model/options";
import { problem, type Fault } from "../errors";

/** The error for a request that has no tenant, if its action cannot run without one. */
export function missingTenant({ resource, action }: Endpoint): Fault | undefined {
  const { multitenancy } = resource;
  const mode = optionOf(action, "multitenancy");
  const isWaived = mode?.kind === "atom" && mode.name !== "enforce";
  if (!multitenancy || multitenancy.global || isWaived || action.type === "action")
    return undefined;
  return problem(
    action.type === "create" ? "invalid_changes" : "tenant_required",
    `${resource.name} needs a \`tenant\`.`,
    { pointer: ["tenant"] },
  );
}
