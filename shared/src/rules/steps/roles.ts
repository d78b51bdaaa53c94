import { isOperator } from "../../elixir/syntax";
import { topLevelGaps, type ModuleSignature } from "../../model/expanded-module";
import type { Setting } from "../support/statements";
import { code, listOf } from "../support/wording";

/** What Ash expects of a module that is given to a DSL word such as `change` or `run`. */
export interface ModuleRole {
  /** The role's name with its article, such as "a change". */
  noun: string;
  /** A module declares the role with a `use` of one of these modules. */
  uses: string[];
  /** The module has to define one of these functions, each given as a name and an arity. */
  callbacks: [string, number][];
}

const role = (noun: string, uses: string, callbacks: string): ModuleRole => ({
  noun,
  uses: uses.split(" ").map((name) => `Ash.${name}`),
  callbacks: callbacks.split(" ").map((one) => [one.replace(/\/\d$/, ""), Number(one.at(-1))]),
});

const manual = (type: string, module: string, arity: number) =>
  role(`a manual ${type}`, `Resource.Manual${module}`, `${type}/${arity}`);

export const ROLES = {
  change: role("a change", "Resource.Change", "change/3 atomic/3 batch_change/3"),
  validation: role("a validation", "Resource.Validation", "validate/3 atomic/3 batch_validate/3"),
  preparation: role("a preparation", "Resource.Preparation", "prepare/3"),
  calculation: role("a calculation", "Resource.Calculation", "calculate/3 expression/2"),
  check: role(
    "a policy check",
    "Policy.SimpleCheck Policy.FilterCheck Policy.Check",
    "match?/3 filter/3 strict_check/3",
  ),
  run: role("an action's implementation", "Resource.Actions.Implementation", "run/3"),
  read: manual("read", "Read", 4),
  create: manual("create", "Create", 3),
  update: manual("update", "Update", 3),
  destroy: manual("destroy", "Destroy", 3),
  relationship: role("a manual relationship", "Resource.ManualRelationship", "load/3"),
  notifier: role("a notifier", "Notifier", "notify/1"),
};

export function roleOf({
  block,
  section,
  option: { name, meaning },
}: Setting): ModuleRole | undefined {
  if (block.app !== "ash") return undefined;
  if (meaning?.kind === "step" && meaning.family) return ROLES[meaning.family];
  if (name === "run") return ROLES.run;
  if (name === "notifiers") return ROLES.notifier;
  if (name !== "manual") return undefined;
  if (section === "relationships") return ROLES.relationship;
  return Object.entries(ROLES).find(([type]) => type === block.name)?.[1];
}

/** The role that a module declares with its `use`. */
export function declaredRole({ expansion }: ModuleSignature): ModuleRole | undefined {
  return Object.values(ROLES).find(({ uses }) =>
    expansion.uses.some(({ module }) => uses.includes(module)),
  );
}

export function definesCallback(
  { expansion }: ModuleSignature,
  { callbacks }: Pick<ModuleRole, "callbacks">,
): boolean {
  return callbacks.some(([name, arity]) =>
    expansion.functions.get(name)?.some(({ params }) => {
      const optional = params.filter((param) => isOperator(param, "\\\\")).length;
      return arity <= params.length && arity >= params.length - optional;
    }),
  );
}

/** Whether all functions of a module are in sight, so that a missing callback is surely missing. */
export const isFullyRead = (source: ModuleSignature) =>
  !source.expansion.hasUnknownFunctions && topLevelGaps(source).length === 0;

/** The callbacks of a role for a message, as in "`calculate/3` or `expression/2`". */
export function callbacksOf({ callbacks }: ModuleRole): string {
  const signatures = callbacks.map((callback) => code(callback.join("/")));
  return listOf(signatures, "or");
}
