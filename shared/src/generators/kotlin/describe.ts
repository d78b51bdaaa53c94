import {
  contractsAbout,
  memberName,
  typeName,
  type Contract,
  type Project,
  type Subject,
} from "../../api/index";
import { KotlinActionWriter } from "./actions";
import { recordProperties } from "./resources";
import {
  dataClass,
  escaped,
  parameterSource,
  propertySource,
  type KotlinParameter,
} from "./syntax";
import { kotlinType, nullable } from "./types";
import { unitsOf } from "./units";
import { KotlinWriter } from "./writer";

/** A class as hover shows it, without annotations or comments. */
function outline(name: string, parameters: KotlinParameter[]): string {
  const bare = parameters.map(({ wire, origin, ...parameter }) => parameter);
  return dataClass(name, bare, { serializable: false }).text;
}

function signature(w: KotlinWriter, contract: Contract): string {
  const action = new KotlinActionWriter(w, contract);
  const inputName = action.options().find(({ key }) => key === "input")?.type;
  const head = `suspend fun ${action.functionName}(client, config: ${action.configName}): RpcResult<${action.result().type}>`;
  return inputName ? `${head}\n\n${outline(inputName, action.inputParameters())}` : head;
}

export function describe(project: Project, subject: Subject): string | undefined {
  const units = unitsOf(project);
  const w = units.scratch();
  const contracts = contractsAbout(project, w.side, subject);

  switch (subject.kind) {
    case "resource":
    case "field": {
      const resource = subject.kind === "field" ? subject.resource : subject.declared;
      if (!units.resourceNames().includes(resource.name)) return undefined;
      const properties = recordProperties(w, resource).map((one) => ({
        ...one,
        default: undefined,
      }));
      if (subject.kind === "resource") return outline(w.nameOf(resource), properties);
      const property = properties.find(({ origin }) => origin === subject.declared);
      return property && propertySource(property);
    }
    case "type":
      return kotlinType(w, subject.type, units.siteOfType(subject.type, subject.name), "output");
    case "member":
    case "calculation argument": {
      const { name, type, allowNil } = subject.declared;
      const shape = subject.kind === "member" ? subject.shape : undefined;
      const direction = subject.kind === "member" ? "output" : "input";
      const value = kotlinType(w, type, units.siteOfType(type, name), direction);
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
        .map((contract) => new KotlinActionWriter(w, contract))
        .flatMap((action) => [...action.inputParameters(), ...action.metadataParameters()]);
      const parameter = parameters.find(({ origin }) => origin === subject.declared);
      return parameter && propertySource(parameter);
    }
    case "action":
    case "rpc":
      return contracts[0] && signature(w, contracts[0]);
    default:
      return undefined;
  }
}
