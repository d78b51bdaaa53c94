import { isPresent } from "../../../shared/src/collections";
import {
  argumentLimits,
  fieldLimits,
  tenantLimit,
  type Limit,
} from "../../../shared/src/contract/limits";
import { discovery } from "../../../shared/src/introspection/discovery";
import { rpcActionsOn } from "../../../shared/src/introspection/actions";
import type { Project } from "../../../shared/src/model/project";
import type { Subject } from "../../../shared/src/references/symbols";
import { SIDES, type Side } from "../../../shared/src/sides/index";

function limitsOn(project: Project, side: Side, subject: Subject): (Limit | undefined)[] {
  if (subject.kind === "field") {
    const { resource, declared } = subject;
    const isSeen = declared.public && discovery(project).mentioned[side]().includes(resource.name);
    return isSeen ? fieldLimits(project, side, resource, declared) : [];
  }
  if (subject.kind === "argument") {
    const { resource, action, declared } = subject;
    const isSeen = declared.public && rpcActionsOn(project, side, resource, action).length > 0;
    return isSeen ? argumentLimits(project, side, resource, action, declared.name) : [];
  }
  const resource =
    subject.kind === "rpc" &&
    subject.declared.side === side &&
    project.resource(subject.declared.resource);
  return resource ? [tenantLimit(project, side, resource)] : [];
}

/** What the project's servers cannot do with something, although its clients offer it. */
export function serverLimits(project: Project, subject: Subject): string[] {
  return SIDES.flatMap((side) => limitsOn(project, side, subject))
    .filter(isPresent)
    .map(({ message }) => message);
}
