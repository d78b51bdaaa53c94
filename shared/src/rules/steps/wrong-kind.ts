import type { StepFamily } from "../../dsl/meaning";
import { mayDefine } from "../../elixir/expand";
import { itemsOf, showTerm, type Term } from "../../elixir/term";
import { builtInsNamed } from "../../extensions";
import type { Dsl } from "../../model/dsl-module";
import type { ModuleSignature } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import type { Problem, Rule } from "../rule";
import { replaceFix } from "../support/fixes";
import { settingsIn, type Setting } from "../support/statements";
import { code } from "../support/wording";
import {
  callbacksOf,
  declaredRole,
  definesCallback,
  isFullyRead,
  roleOf,
  ROLES,
  type ModuleRole,
} from "./roles";

/** The word of the DSL that takes each kind of step. */
const WORDS = new Map([
  [ROLES.change, "change"],
  [ROLES.validation, "validate"],
  [ROLES.preparation, "prepare"],
]);

/** The built-ins that each section, or each type of action, imports. */
const IMPORTED: Partial<Record<string, StepFamily[]>> = {
  create: ["change", "validation"],
  update: ["change", "validation"],
  destroy: ["change", "validation"],
  changes: ["change", "validation"],
  read: ["preparation", "validation"],
  action: ["preparation", "validation"],
  preparations: ["preparation", "validation"],
  validations: ["validation"],
  calculations: ["calculation"],
  policies: ["check"],
  field_policies: ["check"],
};

/** These validations work only on a changeset. */
const NEEDS_CHANGESET =
  /^(attribute_(equals|does_not_equal)|attributes_(present|absent)|changing|data_one_of)$/;

/** The type of the action that holds a step, or else its section. */
const contextOf = ({ section, outer }: Setting) =>
  section === "actions" ? (outer?.block.name ?? "") : section;

/** Turns `change present(:title)` into `validate present(:title)`, where the block has that word. */
function changeWordFix(project: Project, { statement, outer, option }: Setting, role: ModuleRole) {
  const word = WORDS.get(role);
  const isStep = option.name !== "where" && sourceAt(project, statement.nameAt) === statement.name;
  return word && isStep && outer?.block.blocks.has(word)
    ? replaceFix(statement.nameAt, word)
    : undefined;
}

function builtInProblems(
  project: Project,
  dsl: Dsl,
  setting: Setting,
  role: ModuleRole,
): Problem[] {
  const context = contextOf(setting);
  const isKnown = project.packages.isKnownVersion("ash");
  return setting.builtIns.flatMap(({ call: { name, nameAt: at }, builtIn }): Problem[] => {
    const actual = ROLES[builtIn.family];
    const isOutermost = itemsOf(setting.value).some(
      (item) => "nameAt" in item && item.nameAt === at,
    );
    if (actual === role || !isOutermost) {
      const isUnsupported =
        isKnown && /^(read|action|preparations)$/.test(context) && NEEDS_CHANGESET.test(name);
      const message = `${code(name)} needs a changeset, so it fails in a read or a generic action.`;
      return isUnsupported ? [{ at, message }] : [];
    }
    const isImported = builtInsNamed(name).some(
      ({ family }) => IMPORTED[context]?.includes(family) ?? true,
    );
    // Another import may have a function of that name, and so may the DSL itself, as with `filter`.
    if (!isImported && (dsl.vocabulary.mayHaveMore.calls || name === "filter")) return [];
    const mayBeImported = () =>
      project.module(dsl.module.name)?.expansion.imports.some((one) => one.endsWith("Builtins"));
    return [
      {
        at,
        severity:
          isImported || builtIn.extension || !isKnown || mayBeImported() ? "warning" : "error",
        message: `${code(name)} is ${actual.noun}, and ${role.noun} belongs here.`,
        fixes: () => [changeWordFix(project, setting, actual)],
      },
    ];
  });
}

/** Without `supports/1`, a validation takes only changesets, and a preparation only queries. */
function unsupportedIn(
  context: string,
  source: ModuleSignature,
  role: ModuleRole,
): string | undefined {
  if (mayDefine(source.expansion, "supports")) return undefined;
  if (role === ROLES.validation && context === "read") return "a read";
  return (role === ROLES.validation || role === ROLES.preparation) && context === "action"
    ? "a generic action"
    : undefined;
}

function moduleProblems(
  project: Project,
  setting: Setting,
  role: ModuleRole,
  item: Term,
): Problem[] {
  const module = item.kind === "tuple" ? item.items[0] : item;
  const source = module?.kind === "module" ? project.signature(module.name) : undefined;
  if (module?.kind !== "module" || !source || !isFullyRead(source)) return [];
  const { name, at } = module;
  const actual = declaredRole(source);
  const uses = source.expansion.uses.filter((use) => !use.expanded).map((use) => use.module);
  if (uses.some((one) => role.uses.includes(one))) {
    const where = unsupportedIn(contextOf(setting), source, role);
    const message = `${name} does not define ${code("supports/1")}, so it fails in ${where}.`;
    return where ? [{ at, message }] : [];
  }
  // Another `use`, such as that of a Reactor, may define the callback.
  const isPlain = actual ?? uses.every((one) => /^Ash\.(Resource|Domain|Type.*)$/.test(one));
  if (!isPlain) return [];
  if (definesCallback(source, role)) {
    // The `use` of a step defines `init/1`, which Ash calls first.
    const lacksUse =
      setting.option.meaning?.kind === "step" &&
      setting.option.meaning.family &&
      !actual &&
      !mayDefine(source.expansion, "init");
    return lacksUse ? [{ at, message: `${name} lacks ${code(`use ${role.uses[0] ?? ""}`)}.` }] : [];
  }

  return [
    {
      at,
      message: actual
        ? `${name} is ${actual.noun}, and ${role.noun} belongs here.`
        : `${name} is not ${role.noun}: it does not define ${callbacksOf(role)}.`,
      fixes: () => [actual && changeWordFix(project, setting, actual)],
    },
  ];
}

/** Spark takes any atom for a module, so `change :slugify` compiles. */
function atomProblems({ option, value }: Setting, noun: string): Problem[] {
  return itemsOf(value)
    .filter((item) => item.kind === "atom" && /^(?!(true|false|nil)$)[a-z]/.test(item.name))
    .map((item) => ({
      at: item.at,
      // A check is initialised as the resource compiles.
      severity: option.name === "check" ? "error" : "warning",
      message: `${code(showTerm(item))} is an atom, and ${noun} belongs here.`,
    }));
}

function broadcasterProblems(project: Project, { value }: Setting): Problem[] {
  const source = value.kind === "module" ? project.signature(value.name) : undefined;
  if (!source || !isFullyRead(source)) return [];
  if (source.expansion.uses.some(({ module, expanded }) => !expanded && !module.startsWith("Ash.")))
    return [];
  const canBroadcast = definesCallback(source, {
    callbacks: [
      ["broadcast", 3],
      ["broadcast", 4],
    ],
  });
  const message = `${showTerm(value)} does not define ${code("broadcast/3")}, so it cannot publish.`;
  return canBroadcast ? [] : [{ at: value.at, message }];
}

function problemsOf(project: Project, dsl: Dsl, setting: Setting): Problem[] {
  const { section, option } = setting;
  if (option.meaning?.kind === "module" && option.meaning.is && option.type === "module")
    return atomProblems(setting, `an Ash ${option.meaning.is}`);
  if (section === "pub_sub" && option.name === "module")
    return broadcasterProblems(project, setting);
  const role = roleOf(setting);
  if (!role) return [];
  const items = itemsOf(setting.value);
  const functions = role === ROLES.check ? items.filter(({ kind }) => kind === "function") : [];
  return [
    // A calculation may be any expression, and so an atom.
    ...(role === ROLES.calculation ? [] : atomProblems(setting, role.noun)),
    ...builtInProblems(project, dsl, setting, role),
    ...items.flatMap((item) => moduleProblems(project, setting, role, item)),
    ...functions.map(({ at }) => ({
      at,
      message: `A function is not a policy check. Give it to ${code("matches")}, or write a module that uses Ash.Policy.SimpleCheck.`,
    })),
  ];
}

export const wrongKind: Rule = {
  code: "wrong-kind",
  severity: "warning",
  documentation: `A module, built-in or function is not the kind that its place takes: a validation given to \`change\`, a change as a
calculation, or a changeset's validation in a read. Where the section does not import the built-in, it is an error.`,
  example: {
    resource: `actions do\n  defaults [:read]\n\n  create :add do\n    change present(:id)\n  end\nend`,
  },

  module(name, project) {
    const dsl = project.dsl(name);
    return dsl ? settingsIn(dsl).flatMap((setting) => problemsOf(project, dsl, setting)) : [];
  },
};
