import { optionListing, EXTENSION_OPTIONS } from "../../dsl/known";
import { nearMiss } from "../../dsl/near-miss";
import { meantByUse, misspeltModule } from "../../dsl/usable-modules";
import { childrenOf, isLocalCall, type Node } from "../../elixir/syntax";
import { atomOf, entriesOf, itemsOf, keyword, moduleOf, type Term } from "../../elixir/term";
import { knownDsls, knownDslsOf } from "../../extensions";
import { perOwner, stableQuery } from "../../memo";
import type { Dsl } from "../../model/dsl-module";
import { findUse, topLevelGaps } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { addExtension } from "../exposure/fixes/extension";
import type { Problem, Rule } from "../rule";
import { declaredRole, definesCallback, ROLES } from "../steps/roles";
import { replaceFix } from "../support/fixes";
import { code } from "../support/wording";
import { misfitProblems } from "../values/misfits";

const OPTION_TYPES: Partial<Record<string, string>> = {
  authorizers: "atom | list(atom)",
  data_layer: "atom",
  domain: "atom",
  extensions: "atom | list(atom)",
  notifiers: "atom | list(atom)",
  otp_app: "atom",
};

const DATA_LAYERS: Partial<Record<string, string>> = {
  ets: "Ash.DataLayer.Ets",
  mnesia: "Ash.DataLayer.Mnesia",
  postgres: "AshPostgres.DataLayer",
};

/** The files whose outline shows a `use` that may be misspelt. Only these files are parsed for this rule. */
const suspectFiles = perOwner((project: Project) =>
  stableQuery(() =>
    project.sources
      .files()
      .filter((file) =>
        project.sources.outline(file)?.uses.some((name) => /^[AS]/.test(name) && meantByUse(name)),
      ),
  ),
);

function misspeltUses(project: Project, node: Node): Problem[] {
  const [module] = isLocalCall(node, "use") ? node.args : [];
  if (module?.kind !== "alias")
    return childrenOf(node).flatMap((child) => misspeltUses(project, child));
  const { name, at } = module;
  const meant = meantByUse(name);
  if (!meant || project.index.mayDeclare(name) || project.signature(name)) return [];
  const message = `${name} is not a module. Did you mean ${meant}?`;
  return [{ at, message, fixes: () => [replaceFix(at, meant)] }];
}

type Listed = Term & { kind: "module" };

function meantExtension({ vocabulary: { kind } }: Dsl, option: string, name: string) {
  const fitting = knownDslsOf(kind).map(({ module }) => module);
  if (fitting.includes(name)) return undefined;
  const known = knownDsls().map(({ module }) => module);
  // `unknown-module` reports a name with one wrong letter.
  if (nearMiss(name, known)) return undefined;
  const own = option === "data_layer" ? "DataLayer" : kind.replace("Ash.", "");
  const namespace = /^(Ash\w+)(\.Resource|\.Domain)?$/.exec(name)?.[1];
  const isKnownOrBare = name === namespace || known.includes(name);
  const sibling = isKnownOrBare && fitting.find((one) => one === `${namespace}.${own}`);
  return sibling || misspeltModule(name, fitting);
}

function ofLibraryModule(project: Project, dsl: Dsl, option: string, listed: Listed): Problem[] {
  const { name, at } = listed;
  const meant = meantExtension(dsl, option, name);
  if (meant) {
    const fixes = () => (sourceAt(project, at) === name ? [replaceFix(at, meant)] : []);
    const message = `${name} does not belong in ${code(option)} here. Did you mean ${meant}?`;
    return [{ at, severity: "warning", message, fixes }];
  }
  const home = knownDsls().some(({ module }) => module === name) && optionListing(name);
  // The policy authorizer among the extensions has a finding of its own, and is right in a domain.
  if (!home || home === option || (home === "authorizers" && option === "extensions")) return [];
  const isAlsoAtHome = dsl.useOptions.some((options) =>
    itemsOf(keyword(options, home)).some((other) => (moduleOf(other) ?? name) === name),
  );
  if (isAlsoAtHome || dsl.vocabulary.kind !== "Ash.Resource") return [];
  const fixes = () => {
    const change = addExtension(project, dsl.module, name, home);
    const changes = change && [{ kind: "remove" as const, at }, change];
    return [changes && { title: `Move it to ${code(home)}`, preferred: false, changes }];
  };
  const message = `${name} belongs in ${code(home)}, and does not do its job in ${code(option)}.`;
  return [{ at, severity: "warning", message, fixes }];
}

function ofOwnModule(project: Project, option: string, { name, at }: Listed): Problem[] {
  const source = project.signature(name);
  if (!source) return [];
  const isRepo = source.expansion.uses.some(({ module }) => /^(Ash\w+|Ecto)\.Repo$/.test(module));
  if (option === "data_layer" && isRepo)
    return [{ at, message: `${name} is a repo, and not a data layer.` }];
  if (topLevelGaps(source).length > 0 || findUse(source, "Spark.Dsl.Extension")) return [];
  const role = declaredRole(source);
  const warning = (message: string): Problem[] => [{ at, severity: "warning", message }];
  const takesNotifiers = option.endsWith("notifiers");
  if (role === ROLES.notifier)
    return takesNotifiers
      ? []
      : warning(`${name} is a notifier, so it belongs in ${code("notifiers")}.`);
  const isNoNotifier =
    takesNotifiers &&
    !source.expansion.hasUnknownFunctions &&
    !definesCallback(source, ROLES.notifier);
  return isNoNotifier ? warning(`${name} is not a notifier: it does not use Ash.Notifier.`) : [];
}

function ofOption(project: Project, dsl: Dsl, option: string, value: Term): Problem[] {
  const type = option.endsWith("?") ? "boolean" : OPTION_TYPES[option];
  const misfits =
    typeof type === "string" ? misfitProblems(project, { name: option, type }, value) : [];
  const word = option === "data_layer" ? atomOf(value) : undefined;
  if (word && word.name !== "embedded") {
    const meant = DATA_LAYERS[word.name] ?? (nearMiss(word.name, ["embedded"]) && ":embedded");
    const fixes = () =>
      typeof meant === "string" && word.written ? [replaceFix(word.written, meant)] : [];
    return [{ at: word.at, message: `A data layer is a module, or ${code(":embedded")}.`, fixes }];
  }
  if (misfits.length > 0 || ![...EXTENSION_OPTIONS, "simple_notifiers"].includes(option))
    return misfits;
  return itemsOf(value).flatMap((item) => {
    if (item.kind !== "module") return [];
    const ofLibrary =
      option === "simple_notifiers" ? [] : ofLibraryModule(project, dsl, option, item);
    return ofLibrary.length > 0 ? ofLibrary : ofOwnModule(project, option, item);
  });
}

export const invalidUse: Rule = {
  code: "invalid-use",
  severity: "error",
  documentation: `A \`use\` misspells one of Ash's modules, or gives an option a value of the wrong type. A module under the wrong
option, such as a notifier or a data layer among the \`extensions\`, is a warning.`,
  example: {
    files: {
      "lib/status.ex": `defmodule App.Status do\n  use Ash.Type.Enmu, values: [:open, :closed]\nend\n`,
    },
  },

  module(name, project) {
    const dsl = project.dsl(name);
    if (!dsl || !project.packages.hasKnownAsh()) return [];
    return dsl.useOptions
      .flatMap(entriesOf)
      .flatMap(({ key, value }) => ofOption(project, dsl, key.name, value));
  },

  project: (project) =>
    (project.packages.hasKnownAsh() ? suspectFiles(project)() : [])
      .flatMap((file) => project.sources.summary(file)?.modules ?? [])
      .flatMap(({ body }) => body.flatMap((node) => misspeltUses(project, node))),
};
