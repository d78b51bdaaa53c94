import type { Action, Resource } from "./model";

/** The action that an option such as `read_action` names, or without a name the primary action of a type. */
export function primaryAction(
  resource: Resource | undefined,
  type: Action["type"],
  name?: string,
): Action | undefined {
  return resource?.actions.find((action) =>
    name ? action.name === name : action.type === type && action.primary,
  );
}
