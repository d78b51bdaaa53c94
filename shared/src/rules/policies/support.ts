import { encloses, sameSpan, type Span } from "../../elixir/span";
import { childrenOf, type Node } from "../../elixir/syntax";
import type { Project } from "../../model/project";
import { checksOf, CLAUSE_WORDS, type Policy } from "../../policies/policy";
import { declaredPolicies } from "../../policies/read";
import type { Example } from "../rule";

const BLOCK_WORDS = [...CLAUSE_WORDS, "condition", "description", "access_type", "error_message"];

function nodeAt(nodes: Node[], at: Span): Node | undefined {
  for (const node of nodes.filter((one) => encloses(one.at, at))) {
    const found =
      node.kind === "call" && sameSpan(node.at, at) ? node : nodeAt(childrenOf(node), at);
    if (found) return found;
  }
  return undefined;
}

/**
 * Whether a policy is the same in every build and for every caller of a macro. A policy that contains
 * `if Mix.env() == :dev`, or an `always()` from a macro's argument, may be right elsewhere.
 */
export function isFixed(project: Project, policy: Policy): boolean {
  const node = nodeAt(project.sources.summary(policy.at.file)?.body ?? [], policy.at);
  if (node?.kind !== "call" || policy.unreadBody) return false;
  const isPassedIn = ({ kind, at }: { kind: string; at: Span }) =>
    kind === "constant" && !encloses(policy.at, at);
  return (
    (node.blocks?.do ?? []).every(
      (line) => line.kind === "call" && BLOCK_WORDS.includes(line.name),
    ) && !policy.clauses.some(({ check }) => isPassedIn(check))
  );
}

/** The policies and field policies that a resource or domain declares. */
export function policiesIn(project: Project, module: string): Policy[] {
  const { actions, fields } = declaredPolicies(project, module);
  return [...actions.policies, ...fields.policies];
}

export const checksIn = (project: Project, module: string) =>
  policiesIn(project, module).flatMap(checksOf);

/** An example for the rule reference, from the body of a `policies` section. */
export function withPolicies(policies: string, before = ""): Pick<Example, "use" | "resource"> {
  return {
    use: "authorizers: [Ash.Policy.Authorizer]",
    resource: `${before && `${before}\n\n`}policies do\n${policies.replace(/^(?=.)/gm, "  ")}\nend`,
  };
}
