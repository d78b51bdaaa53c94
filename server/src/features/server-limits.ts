import { isPresent } from "../../../shared/src/collections";
import {
  argumentLimits,
  fieldLimits,
  tenantLimit,
  type Limit,
} from "../../../shared/src/contract/limits";
import { activeContracts } from "../../../shared/src/contract/contract";
import { validatorLimits } from "../../../shared/src/contract/typescript/validator-limits";
import { isAttribute } from "../../../shared/src/introspection/fields";
import type { TypeRef } from "../../../shared/src/model/model";
import { discovery } from "../../../shared/src/introspection/discovery";
import { rpcActionsOn } from "../../../shared/src/introspection/actions";
import type { Project } from "../../../shared/src/model/project";
import type { Subject } from "../../../shared/src/references/symbols";
import { DEFAULT_SIDE, SIDES, type Side } from "../../../shared/src/sides/index";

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

/** The type of a subject, if a TypeScript client sends it and so has a Zod or Valibot schema for it. */
function sentType(project: Project, subject: Subject): TypeRef | undefined {
  if (subject.kind === "route argument") return subject.declared.type;
  if (subject.kind !== "field" && subject.kind !== "argument") return undefined;
  const { resource, declared } = subject;
  if (!("type" in declared)) return undefined;
  const isSent =
    resource.embedded && subject.kind === "field"
      ? isAttribute(subject.declared) &&
        declared.public &&
        discovery(project).isDeclared(resource.name)
      : activeContracts(project, DEFAULT_SIDE, resource.name).some(({ inputs }) =>
          inputs.some((input) => input.declared === declared),
        );
  return isSent ? declared.type : undefined;
}

/** Where a project's clients and servers disagree about a field, an argument or an RPC action. */
export function serverLimits(project: Project, subject: Subject): string[] {
  const sent = sentType(project, subject);
  return [
    ...SIDES.flatMap((side) => limitsOn(project, side, subject)),
    ...(sent ? validatorLimits(project, sent) : []),
  ]
    .filter(isPresent)
    .map(({ message }) => message);
}
