import { byName } from "../../collections";
import { showTerm } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import type { Action, Field, Resource } from "../../model/model";
import { optionOf } from "../../model/options";
import { stepsOf } from "../../model/steps";
import { inputCandidates } from "../inputs";
import { isWrittenOut, optionIn, type GivenInputs } from "./input-sites";
import { pairsIn, type Reader, type Token } from "./reader";
import type { Owned } from "./value";

/** These built-in changes run no user code, so they set only the attributes that they name. */
const PLAIN_CHANGES =
  /^(set_attribute|set_new_attribute|atomic_set|atomic_update|increment|load|select|ensure_selected|set_context|relate_actor|manage_relationship|transition_state)$/;

/** These options may supply inputs, or turn off the check for required inputs. */
const BRINGS_INPUTS = ["private_arguments", "params", "changeset", "query", "input", "require?"];

/** Ash demands arguments before any step runs, but attributes only after the changes. */
function mayBeSetOtherwise(resource: Resource, action: Action, field: Field): boolean {
  const { name } = field;
  const isKey = resource.fields.some(
    (one) => one.kind === "relationship" && one.sourceAttribute === name,
  );
  if (isKey || field.kind !== "attribute" || field.generated || field.cause) return true;
  if (name === resource.multitenancy?.attribute || optionOf(action, "manual")) return true;
  return stepsOf(resource, action).some(
    ({ kind, does }) =>
      kind !== "validate" &&
      (does.kind !== "call" ||
        !!does.receiver ||
        !PLAIN_CHANGES.test(does.name) ||
        showTerm(does).includes(`:${name}`)),
  );
}

/**
 * Objects at `token` to a call that is written out in full and lacks a required input.
 * `positional` are the inputs that a code interface takes as arguments.
 */
export function visitMissingInputs(
  { project, sites }: Reader,
  token: Token,
  owned: Owned | undefined,
  { params, options, inputs }: GivenInputs,
  positional: string[] = [],
): void {
  const isLiteral = [params, options].every((given) => !given || isWrittenOut(given.node));
  if (!sites || !owned || !isLiteral || BRINGS_INPUTS.some((name) => optionIn(options, name)))
    return;
  const keys = pairsIn(params?.node).map(({ key }) => key);
  for (const { resource, actions } of owned.owners) {
    const [action] = actions?.length === 1 && isComplete(project, resource) ? actions : [];
    const missing = (action ? (inputs ?? inputCandidates(resource, action)) : [])
      .filter(({ name, required }) => required && !byName(keys, name) && !positional.includes(name))
      .filter(
        ({ symbol }) =>
          action?.type !== "create" ||
          symbol?.kind !== "field" ||
          !mayBeSetOtherwise(resource, action, symbol.declared),
      );
    const names = missing.map(({ name }) => `\`${name}\``).join(", ");
    const problem = `is not given ${names}, which \`${action?.name ?? ""}\` of ${resource.name} requires`;
    sites.add(
      {
        kind: "missing input",
        category: "name",
        form: "call",
        name: token.name,
        at: token.at,
        meant: undefined,
        candidates: () => [],
        objection: missing.length > 0 ? { severity: "warning", problem } : undefined,
      },
      owned,
    );
  }
}
