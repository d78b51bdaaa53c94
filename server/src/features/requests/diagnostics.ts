import { parseTree, type Node } from "jsonc-parser";
import { contractsByName } from "../../../../shared/src/contract/contract";
import { parseName } from "../../../../shared/src/naming/formatters";
import { Context } from "../../../../shared/src/rpc/context";
import { describeProblem, type Fault } from "../../../../shared/src/rpc/errors";
import { JsonError, type Json, type Pointer } from "../../../../shared/src/rpc/json";
import { allProblems } from "../../../../shared/src/rpc/parse/all-problems";
import { parametersOf } from "../../../../shared/src/rpc/parse/request";
import { missingTenant } from "../../../../shared/src/rpc/parse/tenant";
import { ACTOR_KEY, actorFaults, stagingOf } from "./actor";
import type { RecipientFinder } from "./cursor";
import { readRequest, requestsIn, type WrittenRequest } from "./document";
import type { Recipient } from "./playground";

interface RequestDiagnostic {
  start: number;
  end: number;
  /** The type of the error that the server would answer with. */
  code: string;
  message: string;
  severity: "error" | "warning";
}

type RatedFault = Fault & Partial<Pick<RequestDiagnostic, "severity">>;

function childAt(node: Node, step: Pointer[number]): Node | undefined {
  if (typeof step === "number") return node.type === "array" ? node.children?.[step] : undefined;
  const spelling = (key: unknown) => parseName(String(key), "camel_case");
  const property =
    node.type === "object"
      ? node.children?.find(({ children }) => spelling(children?.[0]?.value) === spelling(step))
      : undefined;
  return property?.children?.[1];
}

/** A wrong value is underlined itself. A wrong name, or a missing member, is shown on the nearest key. */
function underline(root: Node, pointer: Pointer, code: string): { offset: number; length: number } {
  let node = root;
  let reached = 0;
  for (const step of pointer) {
    const child = childAt(node, step);
    if (!child) break;
    [node, reached] = [child, reached + 1];
  }
  const key = node.parent?.type === "property" ? node.parent.children?.[0] : undefined;
  const blamesValue =
    !node.children &&
    (reached === pointer.length || pointer[0] === ACTOR_KEY) &&
    (!code.startsWith("unknown") || pointer[0] === "sort");
  if (blamesValue || (!key && !node.children)) return node;
  return key ?? childAt(node, "action") ?? { offset: node.offset, length: 1 };
}

/** Reports a missing tenant. That is only a warning if the server may take the tenant from the connection. */
function tenantProblems({ project, side }: Recipient, json: Json): RatedFault[] {
  const { action, tenant = null } = parametersOf(json);
  const endpoint = typeof action === "string" && contractsByName(project, side).get(action);
  const fault = endpoint && tenant === null && missingTenant(endpoint);
  if (!endpoint || !fault) return [];
  if (endpoint.needsTenant && project.library(side).dialect.readsTenant) return [fault];
  const message = `${fault.message} The built-in store refuses this request, as does a server that does not take the tenant from the connection.`;
  return [{ ...fault, message, severity: "warning" }];
}

function diagnose(request: WrittenRequest, recipientOf: RecipientFinder): RequestDiagnostic[] {
  const json = readRequest(request);
  if (json instanceof JsonError) {
    const start = request.start + Math.min(json.offset, request.text.trimEnd().length - 1);
    return [
      { start, end: start + 1, code: "invalid_json", message: json.message, severity: "error" },
    ];
  }
  const recipient = recipientOf(json);
  const root = parseTree(request.text, [], { allowTrailingComma: true });
  if (!recipient || !root) return [];
  const context = new Context(recipient.project, recipient.side);
  const { posted, actor, faults } = stagingOf(json);
  const problems: RatedFault[] = [
    ...faults,
    ...actorFaults(context, actor),
    ...allProblems(context, posted),
    ...tenantProblems(recipient, json),
  ];
  return problems.map(({ severity = "error", ...problem }) => {
    const { offset, length } = underline(root, problem.pointer, problem.type);
    const start = request.start + offset;
    const message = describeProblem(problem);
    return { start, end: start + length, code: problem.type, message, severity };
  });
}

export function requestDiagnostics(
  text: string,
  recipientOf: RecipientFinder,
): RequestDiagnostic[] {
  return requestsIn(text).flatMap((request) => diagnose(request, recipientOf));
}
