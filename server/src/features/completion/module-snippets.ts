import { posix } from "node:path";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { underscore } from "../../../../shared/src/elixir/inflection";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import type { Project } from "../../../../shared/src/model/project";
import { isInside } from "../../workspace/file-system";
import { escapeSnippet, type Completion } from "../requests/completion";
import { dependenciesOf, modulesWithRole, usesAsh } from "./behaviours";
import { moduleNameFor } from "./module-name";
import type { Typing } from "./typing";

interface NewModule {
  project: Project;
  file: string;
  name: string;
}

const SQL_LAYERS = [
  { app: "ash_postgres", module: "AshPostgres.DataLayer", section: "postgres" },
  { app: "ash_sqlite", module: "AshSqlite.DataLayer", section: "sqlite" },
];

/** The domain whose name is a prefix of the module's, else a domain in the same folder, else any domain. */
function domainFor({ project, file, name }: NewModule): string {
  const domains = project.domainNames();
  const neighbours = project.index
    .dslFiles()
    .filter((other) => posix.dirname(other) === posix.dirname(file))
    .flatMap((other) => project.index.modulesIn(other));
  return (
    domains.findLast((domain) => name.startsWith(`${domain}.`)) ??
    domains.find((domain) => neighbours.includes(domain)) ??
    domains[0] ??
    name.replace(/\.\w+$/, "")
  );
}

function resourceBody(module: NewModule): string {
  const { project, name } = module;
  const sql = SQL_LAYERS.find(({ app }) => dependenciesOf(project).includes(app));
  const table = `${underscore(lastSegment(name))
    .replace(/(?<=[^aeiou])y$/, "ie")
    .replace(/(s|x|ch|sh)$/, "$1e")}s`;
  const storage = sql
    ? `${sql.section} do
  table "\${3:${escapeSnippet(table)}}"
  repo \${4:${modulesWithRole(project, "repo")[0] ?? `${name.replace(/\..*/, "")}.Repo`}}
end

`
    : "";
  return `use Ash.Resource,
  domain: \${2:${domainFor(module)}},
  data_layer: ${sql?.module ?? "Ash.DataLayer.Ets"}

${storage}attributes do
  uuid_primary_key :id
  $0
  timestamps()
end

actions do
  defaults [:read, :destroy, create: :*, update: :*]
end`;
}

function domainBody({ project, file }: NewModule): string {
  const app = project.sources.mixProjects().findLast(({ root }) => isInside(root, file))?.app;
  return `use Ash.Domain${app ? `, otp_app: ${escapeSnippet(atomSource(app))}` : ""}

resources do
  $0
end`;
}

const BODIES: Record<string, (module: NewModule) => string> = {
  resource: resourceBody,
  domain: domainBody,
  change: () => `use Ash.Resource.Change

@impl true
def change(changeset, _opts, _context) do
  \${0:changeset}
end`,
  validation: () => `use Ash.Resource.Validation

@impl true
def validate(\${2:_changeset}, _opts, _context) do
  \${0::ok}
end`,
};

/** Snippets for a whole resource, domain, change or validation. They apply only outside any module. */
export function moduleSnippets(
  project: Project,
  { file, cursor, word, written, after }: Typing,
): Completion[] | undefined {
  if (cursor.blocks.length > 0 || cursor.frames.length > 0) return undefined;
  if (!/^[^\S\n]*(\n|$)/.test(after) || !usesAsh(project)) return [];
  const name = moduleNameFor(project, file);
  return Object.entries(BODIES).map(([kind, body]) => {
    const label = `Ash ${kind}`;
    const indented = body({ project, file, name }).replace(/^(?=.)/gm, "  ");
    return {
      label,
      kind: "module",
      detail: `defmodule ${name}`,
      snippet: `defmodule \${1:${name}} do\n${indented}\nend`,
      // `res`, `defm` and `ash` each find the item, also in an editor that matches only prefixes.
      filterText:
        ["defmodule", kind, `ash_${kind}`].find((one) => written && one.startsWith(written)) ??
        label,
      ...word,
    };
  });
}
