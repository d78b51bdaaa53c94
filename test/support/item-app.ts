import { hasCapability } from "../../shared/src/sides/typescript/capabilities";
import { mixFile, openWorkspace } from "./workspace";

export const indent = (text, width = 2) => text.replace(/^(?=.)/gm, " ".repeat(width));

/** Removes the first line break and the indentation of a template literal. */
export function ex(strings, ...values) {
  const text = String.raw({ raw: strings }, ...values).replace(/^\n/, "");
  return text.replace(new RegExp(`^ {0,${/^ */.exec(text)[0].length}}`, "gm"), "").trimEnd();
}

/** The files of a small app around the resource `App.Item`, in the form of a rule's example. */
export function itemFiles({
  resource = "",
  rpc = "rpc_action :list_items, :read",
  files = {},
  config = "",
  use = "",
  version,
  hasManifestModule = version !== undefined && hasCapability(version, "manifestModule"),
}) {
  const sections = [
    !/^typescript do/m.test(resource) && `typescript do\n  type_name "Item"\nend`,
    resource,
    !resource.includes("primary_key") && "attributes do\n  uuid_primary_key :id\nend",
    !resource.includes("defaults") && "actions do\n  defaults [:read]\nend",
  ];
  const hasPart = "lib/part.ex" in files;
  const exposesPart = files["lib/part.ex"]?.includes("AshTypescript.Resource");
  const blocks = [
    rpc ? `resource App.Item do\n${indent(rpc)}\nend` : "resource App.Item",
    ...(exposesPart ? ["resource App.Part"] : []),
  ];
  return {
    ...(version && { "mix.exs": mixFile("app", `deps: [{:ash_typescript, "== ${version}"}]`) }),
    ...(hasManifestModule && {
      "lib/manifest.ex":
        "defmodule App.Manifest do\n  use AshTypescript.Manifest, otp_app: :app\nend\n",
    }),
    "config/config.exs": `import Config\nconfig :app, ash_domains: [App.Domain]\n${hasManifestModule ? "config :ash_typescript, manifest: App.Manifest\n" : ""}${config}\n`,
    "lib/item.ex": `defmodule App.Item do
  use Ash.Resource, domain: App.Domain, extensions: [AshTypescript.Resource]${use && `, ${use}`}

${indent(sections.filter(Boolean).join("\n\n"))}
end
`,
    "lib/domain.ex": `defmodule App.Domain do
  use Ash.Domain, extensions: [AshTypescript.Rpc]

  typescript_rpc do
${indent(blocks.join("\n\n"), 4)}
  end

  resources do
    resource App.Item${hasPart ? "\n    resource App.Part" : ""}
  end
end
`,
    ...files,
  };
}

export const itemApp = (parts) => openWorkspace(itemFiles(parts));
