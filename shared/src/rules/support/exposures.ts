import { endpointsOf, type Endpoint } from "../../introspection/actions";
import type { Domain, Exposure, RpcAction, TypedQuery } from "../../model/model";
import type { Project } from "../../model/project";
import { type Side } from "../../sides/index";

export function exposuresIn(domain: Domain, side: Side): (RpcAction | TypedQuery)[] {
  return domain.exposed[side].flatMap(({ actions, queries }) => [...actions, ...queries]);
}

export function rpcActionsIn(domain: Domain, side: Side): RpcAction[] {
  return domain.exposed[side].flatMap(({ actions }) => actions);
}

export function endpointsIn(project: Project, domain: Domain, side: Side): Endpoint[] {
  return endpointsOf(project, rpcActionsIn(domain, side));
}

/** An option of an exposure as it is written, for a finding to point at or a fix to remove. */
export function writtenOption({ options }: Exposure, name: string) {
  return options.findLast(({ key }) => key.name === name);
}
