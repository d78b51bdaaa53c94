import { endpointsOf, type Endpoint } from "../../introspection/actions";
import { oncePerQuery, perOwner } from "../../memo";
import type { Domain, Exposure, RpcAction, TypedQuery } from "../../model/model";
import type { Project } from "../../model/project";
import { bySide, type Side } from "../../model/sides";

const listsOf = perOwner((domain: Domain) =>
  bySide((side) => ({
    actions: domain.exposed[side].flatMap(({ actions }) => actions),
    all: domain.exposed[side].flatMap(({ actions, queries }) => [...actions, ...queries]),
  })),
);

export function exposuresIn(domain: Domain, side: Side): (RpcAction | TypedQuery)[] {
  return listsOf(domain)[side].all;
}

export function rpcActionsIn(domain: Domain, side: Side): RpcAction[] {
  return listsOf(domain)[side].actions;
}

const endpointsOnce = oncePerQuery(endpointsOf<RpcAction>);

export function endpointsIn(project: Project, domain: Domain, side: Side): Endpoint[] {
  return endpointsOnce(project, rpcActionsIn(domain, side));
}

/** An option as it is written, to point at or remove. */
export function optionOf({ options }: Exposure, name: string) {
  return options.findLast(({ key }) => key.name === name);
}
