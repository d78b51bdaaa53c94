import type { Change, Fix } from "../../editing/change";
import { camelize, underscore } from "../../elixir/inflection";
import { atomSource } from "../../elixir/quoted-text";
import { isKnown, isNil, moduleOf, type Term } from "../../elixir/term";
import { topLevelGaps } from "../../model/expanded-module";
import type { MixProject } from "../../model/mix-project";
import type { Project } from "../../model/project";
import { readManifestModule } from "../../model/typescript/manifest-module";
import { SIDES, DEFAULT_SIDE, type Side } from "../../sides";
import type { Problem, Rule } from "../rule";
import { fixWith, replaceTerm } from "../support/fixes";
import { code, declaredHere } from "../support/wording";
import { addSetting, statementsOfLibrary } from "./fixes/config";

export const missingManifestModule: Rule = {
  code: "missing-manifest-module",
  severity: "error",
  documentation: `\`config :ash_typescript, manifest:\` does not name a module that has \`use AshTypescript.Manifest, otp_app:\`.
Codegen and the server raise without one. It applies from ash_typescript 0.18, and likewise from ash_kotlin_multiplatform 0.2.`,
  example: {
    config: 'config :ash_typescript, output_file: "assets/js/rpc.ts"',
    version: "0.18",
    hasManifestModule: false,
  },

  project: (project) =>
    SIDES.flatMap((side) => {
      const { app, checks } = project.library(side);
      const isNeeded = side !== DEFAULT_SIDE || project.supports("manifestModule");
      return isNeeded && checks.manifestModule && project.exposedResourceNames[side]().length > 0
        ? check({ project, side, library: app, base: checks.manifestModule })
        : [];
    }),
};

/** A side that needs a manifest module. `base` is the module that the manifest module has to `use`. */
interface ManifestNeed {
  project: Project;
  side: Side;
  library: string;
  base: string;
}

function check(need: ManifestNeed): Problem[] {
  const { project, library, base } = need;
  const configured = project.writtenSetting(library, "manifest");
  const module = project.module(moduleOf(configured) ?? "");
  const manifest = module && readManifestModule(module, base);
  if (!manifest)
    return isNil(configured) ? notConfigured(need, configured) : notFound(need, configured);
  const { app } = exposingApp(need);
  if (manifest.hasScope || !app) return [];
  const value = atomSource(app);
  const change: Change = { kind: "add-option", at: manifest.useAt, name: "otp_app", value };
  return [
    {
      at: manifest.nameAt,
      message: `${manifest.name} needs ${code("otp_app:")}, to find the domains that it covers.`,
      fixes: () => [fixWith(`Add ${code(`otp_app: ${value}`)}`, change, true)],
    },
  ];
}

function firstDomain({ project, side }: ManifestNeed) {
  return project
    .activeDomainNames()
    .map(project.domain)
    .find((domain) => domain?.exposed[side].length);
}

/** In an umbrella, the application that has the first domain with the RPC section. */
function exposingApp(need: ManifestNeed): MixProject {
  const all = need.project.sources.mixProjects();
  const file = firstDomain(need)?.at.file ?? "";
  return all.findLast(({ root }) => file.startsWith(`${root}/`)) ?? all[0];
}

function createModule(need: ManifestNeed, name: string): Change | undefined {
  const { project, base } = need;
  const { app, sourceFolders } = exposingApp(need);
  const file = `${sourceFolders[0] ?? ""}/${name.split(".").map(underscore).join("/")}.ex`;
  if (!app || project.sources.text(file) !== undefined) return undefined;
  const text = `defmodule ${name} do\n  use ${base}, otp_app: ${atomSource(app)}\nend\n`;
  return { kind: "create-file", at: { file, start: 0, end: 0 }, text };
}

function notConfigured(need: ManifestNeed, written: Term | undefined): Problem[] {
  const { project, side, library, base } = need;
  const { sources } = project;
  const runtimeFile = sources.mixProjects()[0].configFile.replace(/[^/]+$/, "runtime.exs");
  const runtime = sources.text(runtimeFile) ?? "";
  const maySetAtRuntime = new RegExp(`:${library},[^]*\\bmanifest:`).test(runtime);
  const domain = firstDomain(need);
  if (!domain || project.config().unknowns.length > 0 || maySetAtRuntime) return [];

  function fix(): Fix | undefined {
    const existing = sources
      .files()
      .filter((file) => sources.outline(file)?.uses.includes(base))
      .flatMap(project.index.modulesIn)
      .find((name) => project.module(name)?.expansion.uses.some(({ module }) => module === base));
    const { app = "" } = exposingApp(need);
    const namespace = domain?.name.includes(".") ? domain.name.split(".")[0] : camelize(app);
    const name = existing ?? `${namespace ?? ""}.${base.replace(".", "")}`;
    const created =
      existing || project.index.mayDeclare(name) ? undefined : createModule(need, name);
    if (!existing && !created) return undefined;
    const setting = written
      ? replaceTerm(written, name)
      : addSetting(project, "manifest", name, library);
    const title = existing ? `Name ${name} in config` : `Create ${name} and name it in config`;
    return { title, preferred: true, changes: [...(created ? [created] : []), setting] };
  }
  const statement = statementsOfLibrary(project, library)[0]?.at;
  const inConfig = statement && { ...statement, end: statement.start + "config".length };
  return [
    {
      at: inConfig ?? domain.nameAt,
      message: `${library} ${project.versions[side]().number} needs a manifest module. Write one with ${code(`use ${base}, otp_app: …`)}, and name it in ${code(`config :${library}, manifest: …`)}.`,
      fixes: () => [fix()],
    },
  ];
}

function notFound(need: ManifestNeed, configured: Term | undefined): Problem[] {
  const { project, base } = need;
  const name = moduleOf(configured);
  if (!configured || !isKnown(configured)) return [];
  const { at } = configured;
  if (!name) return [{ at, message: `${code("manifest")} takes the name of a module.` }];
  const module = project.module(name);
  if (module) {
    if (topLevelGaps(module).length > 0) return [];
    const message = `${name} is not a manifest module: it lacks ${code(`use ${base}`)}.`;
    return [{ at, message, related: declaredHere(module.syntax) }];
  }

  // A module in another namespace may be in a dependency that has not been fetched.
  const isOurs = project
    .domainNames()
    .some((domain) => name.startsWith(domain.split(".")[0] ?? ""));
  if (!isOurs || project.index.mayDeclare(name)) return [];
  const fixes = () => [fixWith(`Create ${name}`, createModule(need, name), true)];
  return [{ at, message: `The manifest module ${name} does not exist.`, fixes }];
}
