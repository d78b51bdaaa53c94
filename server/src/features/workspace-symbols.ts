import { uniqueBy } from "../../../shared/src/collections";
import { spanKey, type Span } from "../../../shared/src/elixir/span";
import type { Declared } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { allDefines } from "../../../shared/src/references/calls/defines";
import type { Named } from "../../../shared/src/references/symbols";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { clientSymbolsOf } from "./client-names";
import { allResources } from "./modules-at";

export interface WorkspaceSymbol extends FileRange {
  name: string;
  kind: Named["kind"] | "resource" | "define";
  container: string;
}

type Unplaced = Omit<WorkspaceSymbol, keyof FileRange> & { at: Span };

const MAX_SYMBOLS = 500;

function elixirSymbolsOf(project: Project): Unplaced[] {
  const symbol = (kind: Unplaced["kind"], container: string, { name, nameAt }: Declared) => ({
    name,
    kind,
    container,
    at: nameAt,
  });
  return [
    ...allResources(project).flatMap((resource) => [
      symbol("resource", resource.domain ?? "", resource),
      ...resource.fields.map((field) => symbol("field", resource.name, field)),
      ...resource.actions.map((action) => symbol("action", resource.name, action)),
    ]),
    ...allDefines(project).map((define) => symbol("define", define.module, define)),
  ];
}

/** Declarations whose Elixir name or client name holds the letters of the query in order, the closest first. */
export function findWorkspaceSymbols(workspace: Workspace, query: string): WorkspaceSymbol[] {
  const wanted = query.toLowerCase();
  function matches(name: string): boolean {
    let next = 0;
    for (const letter of name.toLowerCase())
      if (wanted.startsWith(letter, next)) next += letter.length;
    return next >= wanted.length;
  }
  const isWhole = ({ name }: Unplaced) => Number(name.toLowerCase().includes(wanted));
  const ranked = workspace
    .projects()
    .flatMap((project) => [...clientSymbolsOf(project), ...elixirSymbolsOf(project)])
    .filter(({ name }) => matches(name))
    .sort((a, b) => isWhole(b) - isWhole(a) || a.name.length - b.name.length);
  // A field such as `title` is found twice, because its Elixir name is also its client name.
  return uniqueBy(ranked, ({ name, container, at }) => `${name} ${container} ${spanKey(at)}`)
    .slice(0, MAX_SYMBOLS)
    .flatMap(({ at, ...symbol }) => {
      const place = workspace.positions.locate(at);
      return place ? [{ ...symbol, ...place }] : [];
    });
}
