import { indent } from "./item-app";
import { mixFile, openWorkspace } from "./workspace";

export const lockFile = (versions) =>
  `%{\n${Object.entries(versions)
    .map(
      ([app, version]) =>
        `  "${app}": {:hex, :${app}, "${version}", "", [:mix], [], "hexpm", ""},\n`,
    )
    .join("")}}\n`;

/** Loans lead to books, so a book needs one. */
const PRIMARY_READ = "actions do\n  defaults [:read]\nend";

/** A project without any client library, around the resource `App.Book`. `body` is added to it. */
export function bookApp(
  body,
  { use = "", files = {}, versions = { ash: "3.32.0" }, deps = "", config = "", domain = "" } = {},
) {
  return openWorkspace({
    "mix.exs": mixFile("app", `deps: [${deps}]`),
    "mix.lock": lockFile(versions),
    "config/config.exs": `import Config\nconfig :app, ash_domains: [App.Library]\n${config}\n`,
    "lib/library.ex": `defmodule App.Library do
  use Ash.Domain

  resources do
    resource App.Loan
    resource App.Book${domain && ` do\n${indent(domain, 6)}\n    end`}
  end
end
`,
    "lib/loan.ex": `defmodule App.Loan do
  use Ash.Resource, domain: App.Library

  attributes do
    uuid_primary_key :id
    attribute :due_on, :date
  end

  relationships do
    belongs_to :book, App.Book
  end

  actions do
    defaults [:read]
    update :renew
  end
end
`,
    "lib/book.ex": `defmodule App.Book do
  use Ash.Resource, domain: App.Library${use && `, ${use}`}

  attributes do
    uuid_primary_key :id
    attribute :title, :string
    attribute :format, :atom, constraints: [one_of: [:paper, :audio]]
  end

  relationships do
    has_many :loans, App.Loan
  end

${indent(/\bdefaults\b|primary\?|:read\b/.test(body) ? body : `${body}\n\n${PRIMARY_READ}`)}
end
`,
    ...files,
  });
}

/** A page in the form that Spark generates. Each block is its path, its arguments and its options' types. */
export function dslPage(title, blocks) {
  const sections = blocks.map(([path, args, options]) => {
    const rows = Object.entries(options).map(
      ([name, type]) =>
        `| [\`${name}\`](#${name}){: #${name} } | \`${type.replaceAll("|", "\\|")}\` |  | About ${name}. |`,
    );
    const signature = args ? `\`\`\`elixir\n${path.split(".").at(-1)} ${args}\n\`\`\`\n` : "";
    return `${args ? "###" : "##"} ${path}\n${signature}\nAbout [${path}](https://example.com), <b>boldly</b>.\n\n### Options\n\n| Name | Type | Default | Docs |\n|------|------|---------|------|\n${rows.join("\n")}\n`;
  });
  return `# ${title}\n\n${sections.join("\n")}`;
}
