import {
  contractsAbout,
  UnitWriter,
  type Contract,
  type Project,
  type Subject,
} from "../../api/index";
import { SwiftActionWriter } from "./actions";
import { recordProperties } from "./records";
import { calculationArguments } from "./selections";
import { memberNames, outline, parameterSource, propertySource } from "./syntax";
import { received, swiftType } from "./types";
import { unitsOf } from "./units";

function signature(w: UnitWriter, contract: Contract): string {
  const action = new SwiftActionWriter(w, contract);
  const { method, input } = action.signature();
  return input ? `${method}\n\n${outline(input, action.inputs())}` : method;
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
      const properties = recordProperties(w, resource);
      if (subject.kind === "resource") return outline(w.nameOf(resource), properties);
      return properties.filter(({ origin }) => origin === subject.declared).map(propertySource)[0];
    }
    case "type":
      return swiftType(w, subject.type, units.siteOfType(subject.type, subject.name), "output");
    case "member": {
      const { name, type, allowNil } = subject.declared;
      const site = units.siteOfType(type, name);
      return subject.shape?.kind === "union"
        ? `case ${memberNames()(name)}(${swiftType(w, type, site, "output")})`
        : propertySource({
            name: memberNames()(w.names.member(subject.shape, name)),
            ...received(w, type, site, allowNil),
          });
    }
    case "calculation argument": {
      const { name, type } = subject.declared;
      return calculationArguments(w, [subject.declared], () => units.siteOfType(type, name)).map(
        parameterSource,
      )[0];
    }
    case "argument":
    case "metadata":
      return contracts
        .map((contract) => new SwiftActionWriter(w, contract))
        .flatMap((action) => [...action.inputs(), ...action.metadata()])
        .filter(({ origin }) => origin === subject.declared)
        .map(propertySource)[0];
    case "action":
    case "rpc":
      return contracts[0] && signature(w, contracts[0]);
    default:
      return undefined;
  }
}
