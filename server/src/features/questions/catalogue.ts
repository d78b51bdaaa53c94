/** Everything that a question can be about, under a name that can be typed, such as `Lend.Loan.bring_back`. */
import { groupBy } from "../../../../shared/src/collections";
import type { Span } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { definesOf, type Define } from "../../../../shared/src/references/calls/defines";
import {
  canonical,
  declaringModules,
  symbolsIn,
} from "../../../../shared/src/references/declarations";
import type { Named } from "../../../../shared/src/references/symbols";
import type { Workspace } from "../../workspace/workspace";
import type { ExplainedTopic } from "../explain/index";
import type { CursorTarget } from "../navigation";
import { startOf } from "../places";
import type { NameKind } from "./kinds";

export interface CatalogueEntry {
  kind: NameKind;
  name: string;
  /** For an RPC action, the name of its function in the client. */
  clientName?: string | undefined;
  project: Project;
  at: Span;
  /** The topic of `describe`. For an RPC action or a code interface function, this is the action that it runs. */
  topic: ExplainedTopic | undefined;
  what: { symbol: Named } | { defines: [Define, ...Define[]] } | { module: string };
}

/** The segment between a symbol's module and its name, such as the action of an argument. */
function holderOf(symbol: Named): string[] {
  if ("action" in symbol) return [symbol.action.name];
  if ("route" in symbol) return [symbol.route.name];
  if (symbol.kind !== "calculation argument") return [];
  return symbol.resource.fields
    .filter((field) => field.kind === "calculation" && field.arguments.includes(symbol.declared))
    .map(({ name }) => name);
}

function topicOf(symbol: Named | undefined): ExplainedTopic | undefined {
  if (symbol?.kind === "rpc")
    return { module: symbol.declared.resource, action: symbol.declared.action.name };
  return symbol?.kind === "field" || symbol?.kind === "action"
    ? { module: symbol.resource.name, [symbol.kind]: symbol.declared.name }
    : undefined;
}

function symbolEntry(project: Project, module: string, symbol: Named): CatalogueEntry {
  const { kind, declared } = symbol;
  return {
    kind: kind === "calculation argument" || kind === "route argument" ? "argument" : kind,
    name: [module, ...holderOf(symbol), declared.name].join("."),
    clientName:
      kind === "rpc" && declared.kind === "rpc_action"
        ? clientNames(project, declared.side).functionName(declared.name)
        : undefined,
    project,
    at: declared.nameAt,
    topic: topicOf(symbol),
    what: { symbol: canonical(symbol) },
  };
}

export function moduleEntry(project: Project, name: string): CatalogueEntry | undefined {
  const [resource, domain] = [project.resource(name), project.domain(name)];
  const at = (resource ?? domain ?? project.signature(name)?.syntax)?.nameAt;
  const kind = resource ? "resource" : domain ? "domain" : "module";
  const topic = kind === "module" ? undefined : { module: name };
  return at && { kind, name, project, at, topic, what: { module: name } };
}

function functionEntries(project: Project, host: string): CatalogueEntry[] {
  const byName = groupBy(definesOf(project, host), ({ module, name }) => `${module}.${name}`);
  return [...byName].flatMap(([name, [first, ...others]]): CatalogueEntry[] => {
    if (!first) return [];
    const [at, topic] = [first.nameAt, topicOf(first.target)];
    return [{ kind: "function", name, project, at, topic, what: { defines: [first, ...others] } }];
  });
}

/** The wanted modules, each followed by its declarations. */
export function catalogue(
  workspace: Workspace,
  isWanted?: (module: string) => boolean,
): CatalogueEntry[] {
  return workspace.projects().flatMap((project) =>
    declaringModules(project)
      .filter((module) => isWanted?.(module) ?? true)
      .sort()
      .flatMap((module) => [
        moduleEntry(project, module) ?? [],
        symbolsIn(project, module).map((symbol) => symbolEntry(project, module, symbol)),
        functionEntries(project, module),
      ])
      .flat(),
  );
}

/** The entries of a kind whose names contain a text. With neither given, it lists the domains and resources. */
export function search(workspace: Workspace, text: string | undefined, kind: NameKind | undefined) {
  const kinds = kind ? [kind] : text ? undefined : ["domain", "resource"];
  const wanted = text?.toLowerCase() ?? "";
  return catalogue(workspace).filter(
    (entry) =>
      (kinds?.includes(entry.kind) ?? true) &&
      `${entry.name} ${entry.clientName ?? ""}`.toLowerCase().includes(wanted),
  );
}

/** An entry as `targetAt` would return it for a cursor on its declaration. */
export function targetOf(
  workspace: Workspace,
  { project, at, what }: CatalogueEntry,
): CursorTarget {
  const { range } = startOf(workspace, at);
  return "symbol" in what
    ? { project, range, symbols: [what.symbol], inFrontEnd: false }
    : { project, range, ...what };
}

/** The DSL files that do not parse. Every answer names them, since they may hide declarations and uses. */
export function unparsedFiles(workspace: Workspace): string[] {
  return workspace
    .projects()
    .flatMap(({ index }) => index.dslFiles())
    .filter((file) => workspace.files.summary(file)?.problem);
}
