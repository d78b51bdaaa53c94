import {
  contractsAbout,
  memberName,
  typeName,
  type Contract,
  type Project,
  type Resource,
  type Subject,
} from "../../api/index";
import { ActionWriter } from "./actions";
import { recordProperties } from "./resources";
import { dataClass, escaped, parameterSource, propertySource, type Parameter } from "./syntax";
import { kotlinType, nullable } from "./types";
import { unitsOf } from "./units";
import { KotlinWriter } from "./writer";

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

export function describe(project: Project, subject: Subject): string | undefined {
  const units = unitsOf(project);
  const w = units.scratch();
  const isDeclared = ({ name }: Resource) => units.resourceNames().includes(name);
  const contracts = contractsAbout(project, w.side, subject);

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
      return kotlinType(w, subject.type, units.siteOfType(subject.type, subject.name), "output");
    case "member":
    case "calculation argument": {
      const { name, type, allowNil } = subject.declared;
      const shape = subject.kind === "member" ? subject.shape : undefined;
      const value = kotlinType(
        w,
        type,
        units.siteOfType(type, name),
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
      const parameters = contracts
        .map((contract) => new ActionWriter(w, contract))
        .flatMap((action): Parameter[] => [
          ...action.inputParameters(),
          ...action.metadataParameters(),
        ]);
      const parameter = parameters.find(({ origin }) => origin === subject.declared);
      return parameter && propertySource(parameter);
    }
    case "action":
    case "rpc":
      return contracts[0] && signature(w, contracts[0]);
    case "event":
    case "route":
    case "route argument":
      return undefined;
  }
}
