import { activeContracts, isPresent, type Contract, type Project } from "../../api/index";
import { KotlinActionWriter, methodNames } from "./actions";
import { unitsOf } from "./units";

/** The functions of an RPC action, and its method in the resource's object. */
export function callNames(project: Project, contract: Contract): string[] {
  const w = unitsOf(project).scratch();
  const { functionName, validateName } = new KotlinActionWriter(w, contract);
  const siblings = activeContracts(project, w.side, contract.resource.name);
  const method = methodNames(siblings)[siblings.indexOf(contract)];
  return [functionName, validateName, method && `${w.nameOf(contract.resource, "Rpc")}.${method}`]
    .filter(isPresent)
    .map((name) => name.replaceAll("`", ""));
}
