import type { Change, Fix } from "../../editing/change";
import { camelize, underscore } from "../../elixir/inflection";
import { atomSource } from "../../elixir/quoted-text";
import { isKnown, isNil, moduleOf, type Term } from "../../elixir/term";
import { topLevelGaps } from "../../model/expanded-module";
import type { MixProject } from "../../model/mix-project";
import type { Project } from "../../model/project";
import { MANIFEST_MODULE } from "../../model/typescript/manifest-module";
import { replaceTerm } from "../names/fixes/mappings";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { addSetting, statementsOfLibrary } from "./fixes/config";

export const missingManifestModule: Rule = {
  code: "missing-manifest-module",
  severity: "error",
  since: "manifestModule",
  documentation: `\`config :ash_typescript, manifest:\` does not name a module that has \`use AshTypescript.Manifest, otp_app:\`.
Codegen and the server raise without one.`,
  example: {
    config: 'config :ash_typescript, output_file: "assets/js/rpc.ts"',
    hasManifestModule: false,
  },

  project(project) {
    if (!project.hasTypescriptClient()) return [];
    const manifest = project.manifestModule();
    const configured = project.writtenSetting("ash_typescript", "manifest");
    if (!manifest)
      return isNil(configured) ? notConfigured(project, configured) : notFound(project, configured);
    const { app } = exposingApp(project);
    if (manifest.hasScope || !app) return [];
    const change: Change = {
      kind: "add-option",
      at: manifest.useAt,
      name: "otp_app",
      value: atomSource(app),
    };
    return [
      {
        at: manifest.nameAt,
        message: `${manifest.name} needs ${code("otp_app:")}, to find the domains that it covers.`,
        fixes: () => [
          {
            title: `Add ${code(`otp_app: ${atomSource(app)}`)}`,
            preferred: true,
            changes: [change],
          },
        ],
      },
    ];
  },
};

function firstDomain(project: Project) {
  return project
    .activeDomainNames()
    .map(project.domain)
    .find((domain) => domain?.exposed.typescript.length);
}

/** In an umbrella, the application that has the first domain with `typescript_rpc`. */
function exposingApp(project: Project): MixProject {
  const all = project.sources.mixProjects();
  const file = firstDomain(project)?.at.file ?? "";
  return all.findLast(({ root }) => file.startsWith(`${root}/`)) ?? all[0];
}

function createModule(project: Project, name: string): Change | undefined {
  const {
    app,
    sourceFolders: [folder],
  } = exposingApp(project);
  const file = `${folder ?? ""}/${name.split(".").map(underscore).join("/")}.ex`;
  if (!app || project.sources.text(file) !== undefined) return undefined;
  const text = `defmodule ${name} do\n  use ${MANIFEST_MODULE}, otp_app: ${atomSource(app)}\nend\n`;
  return { kind: "create-file", at: { file, start: 0, end: 0 }, text };
}

function notConfigured(project: Project, written: Term | undefined): Problem[] {
  const { sources } = project;
  const runtime = sources.text(
    sources.mixProjects()[0].configFile.replace(/[^/]+$/, "runtime.exs"),
  );
  const domain = firstDomain(project);
  if (
    !domain ||
    project.config().unknowns.length > 0 ||
    /:ash_typescript,[^]*\bmanifest:/.test(runtime ?? "")
  )
    return [];

  function fix(): Fix | undefined {
    const existing = sources
      .files()
      .filter((file) => sources.outline(file)?.uses.includes(MANIFEST_MODULE))
      .flatMap(project.index.modulesIn)
      .find((name) =>
        project.module(name)?.expansion.uses.some(({ module }) => module === MANIFEST_MODULE),
      );
    const { app = "" } = exposingApp(project);
    const namespace = domain?.name.includes(".") ? domain.name.split(".")[0] : camelize(app);
    const name = existing ?? `${namespace ?? ""}.AshTypescriptManifest`;
    const created =
      existing || project.index.mayDeclare(name) ? undefined : createModule(project, name);
    if (!existing && !created) return undefined;
    const setting = written ? replaceTerm(written, name) : addSetting(project, "manifest", name);
    const title = existing ? `Name ${name} in config` : `Create ${name} and name it in config`;
    return { title, preferred: true, changes: [...(created ? [created] : []), setting] };
  }
  const statement = statementsOfLibrary(project)[0]?.at;
  const inConfig = statement && { ...statement, end: statement.start + "config".length };
  return [
    {
      at: inConfig ?? domain.nameAt,
      message: `ash_typescript ${project.version().number} needs a manifest module. Write one with ${code(`use ${MANIFEST_MODULE}, otp_app: …`)}, and name it in ${code("config :ash_typescript, manifest: …")}.`,
      fixes: () => [fix()],
    },
  ];
}

function notFound(project: Project, configured: Term | undefined): Problem[] {
  const name = moduleOf(configured);
  if (!configured || !isKnown(configured)) return [];
  const { at } = configured;
  if (!name) return [{ at, message: `${code("manifest")} takes the name of a module.` }];
  const module = project.module(name);
  if (module)
    return topLevelGaps(module).length > 0
      ? []
      : [
          {
            at,
            message: `${name} is not a manifest module: it lacks ${code(`use ${MANIFEST_MODULE}`)}.`,
            related: [{ at: module.syntax.nameAt, message: "It is declared here." }],
          },
        ];

  // One in another namespace may be in a dependency that has not been fetched.
  const isOurs = project
    .domainNames()
    .some((domain) => name.startsWith(domain.split(".")[0] ?? ""));
  if (!isOurs || project.index.mayDeclare(name)) return [];
  function fixes() {
    const created = createModule(project, name ?? "");
    return [created && { title: `Create ${name ?? ""}`, preferred: true, changes: [created] }];
  }
  return [{ at, message: `The manifest module ${name} does not exist.`, fixes }];
}
