import { activeContracts, contractOf, type Contract } from "../../contract/contract";
import { spanKey } from "../../elixir/span";
import { endpointOf } from "../../introspection/actions";
import type { Resource, TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import type { Subject } from "../../references/symbols";
import { ActionWriter } from "./actions";
import { recordProperties } from "./resources";
import {
  dataClass,
  escaped,
  memberName,
  parameterSource,
  propertySource,
  typeName,
  type Parameter,
} from "./syntax";
import { kotlinType, nullable } from "./types";
import { unitsOf } from "./units";
import { KotlinWriter, RANK, type NamePlace } from "./writer";

const bare = ({ name, type, default: value }: Parameter): Parameter => ({
  name,
  type,
  default: value,
});

function signature(w: KotlinWriter, contract: Contract): string {
  const action = new ActionWriter(w, contract);
  const inputs = action.inputParameters().map(bare);
  const inputName = action.options().find(({ key }) => key === "input")?.type;
  return [
    `suspend fun ${action.functionName}(client, config: ${action.configName}): RpcResult<${action.result().type}>`,
    ...(inputName ? ["", dataClass(inputName, inputs, { serializable: false }).text] : []),
  ].join("\n");
}

/** The site that a type got when the client was written. One that is not in the client has none. */
function siteOfType(project: Project, type: TypeRef, name: string): NamePlace {
  const origin = { at: type.at, nameAt: type.at };
  return (
    unitsOf(project).siteAt(type.at) ?? {
      key: spanKey(type.at),
      name: typeName(name),
      origin,
      rank: RANK.inline,
    }
  );
}

export function describe(project: Project, subject: Subject): string | undefined {
  const units = unitsOf(project);
  const w = new KotlinWriter(project, units.grant);
  const isDeclared = ({ name }: Resource) => units.resourceNames().includes(name);
  const contractsFor = (resource: Resource, action: string) =>
    activeContracts(project, w.settings.side, resource.name).filter(
      (contract) => contract.action.name === action,
    );

  switch (subject.kind) {
    case "resource": {
      const properties = recordProperties(w, subject.declared).map(({ name, type }) => ({
        name,
        type,
      }));
      return isDeclared(subject.declared)
        ? dataClass(w.nameOf(subject.declared), properties, { serializable: false }).text
        : undefined;
    }
    case "field": {
      const property = recordProperties(w, subject.resource).find(
        ({ field }) => field === subject.declared,
      );
      return property && isDeclared(subject.resource)
        ? propertySource({ ...property, default: undefined })
        : undefined;
    }
    case "type":
      return kotlinType(w, subject.type, siteOfType(project, subject.type, subject.name), "output");
    case "member":
    case "calculation argument": {
      const { name, type, allowNil } = subject.declared;
      const shape = subject.kind === "member" ? subject.shape : undefined;
      const value = kotlinType(
        w,
        type,
        siteOfType(project, type, name),
        subject.kind === "member" ? "output" : "input",
      );
      if (shape?.kind === "union") return `data class As${typeName(name)}(val value: ${value})`;
      const wire = w.names.member(shape, name);
      const parameter = { name: escaped(memberName(wire)), type: nullable(value, allowNil) };
      return subject.kind === "member"
        ? propertySource({ ...parameter, wire, type: `Field<${parameter.type}>` })
        : parameterSource(parameter);
    }
    case "argument":
    case "metadata": {
      const parameters = contractsFor(subject.resource, subject.action.name)
        .map((contract) => new ActionWriter(w, contract))
        .flatMap((action): Parameter[] => [
          ...action.inputParameters(),
          ...action.metadataParameters(),
        ]);
      const parameter = parameters.find(({ origin }) => origin === subject.declared);
      return parameter && propertySource(parameter);
    }
    case "action": {
      const [contract] = contractsFor(subject.resource, subject.declared.name);
      return contract && signature(w, contract);
    }
    case "event":
    case "route":
    case "route argument":
      return undefined;
    case "rpc": {
      const rpc = subject.declared;
      const endpoint =
        rpc.kind === "rpc_action" && rpc.side === w.settings.side
          ? endpointOf(project, rpc)
          : undefined;
      return endpoint && signature(w, contractOf(project, endpoint));
    }
  }
}
