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
import type { Topic } from "../explain/index";
import { startOf } from "../explain/pane";
import type { Target } from "../navigation";
import type { Kind } from "./kinds";

export interface Entry {
  kind: Kind;
  name: string;
  /** For an RPC action, the name of its function in the client. */
  clientName?: string | undefined;
  project: Project;
  at: Span;
  /** What `describe` shows. For an RPC action or a code interface function, it is the action that it runs. */
  topic: Topic | undefined;
  what: { symbol: Named } | { defines: [Define, ...Define[]] } | { module: string };
}

/** The name of what holds a symbol inside its module: an argument's action, for example. */
function holderOf(symbol: Named): string[] {
  if ("action" in symbol) return [symbol.action.name];
  if ("route" in symbol) return [symbol.route.name];
  if (symbol.kind !== "calculation argument") return [];
  return symbol.resource.fields
    .filter((field) => field.kind === "calculation" && field.arguments.includes(symbol.declared))
    .map(({ name }) => name);
}

function topicOf(symbol: Named | undefined): Topic | undefined {
  if (symbol?.kind === "rpc")
    return { module: symbol.declared.resource, action: symbol.declared.action.name };
  return symbol?.kind === "field" || symbol?.kind === "action"
    ? { module: symbol.resource.name, [symbol.kind]: symbol.declared.name }
    : undefined;
}

function symbolEntry(project: Project, module: string, symbol: Named): Entry {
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

export function moduleEntry(project: Project, name: string): Entry | undefined {
  const [resource, domain] = [project.resource(name), project.domain(name)];
  const at = (resource ?? domain ?? project.signature(name)?.syntax)?.nameAt;
  const kind = resource ? "resource" : domain ? "domain" : "module";
  const topic = kind === "module" ? undefined : { module: name };
  return at && { kind, name, project, at, topic, what: { module: name } };
}

function functionEntries(project: Project, host: string): Entry[] {
  const byName = groupBy(definesOf(project, host), ({ module, name }) => `${module}.${name}`);
  return [...byName].flatMap(([name, [first, ...others]]): Entry[] => {
    if (!first) return [];
    const [at, topic] = [first.nameAt, topicOf(first.target)];
    return [{ kind: "function", name, project, at, topic, what: { defines: [first, ...others] } }];
  });
}

/** The modules that pass a test, each followed by what it declares. */
export function catalogue(workspace: Workspace, isWanted?: (module: string) => boolean): Entry[] {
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

/** The entries of a kind whose names hold a text. With neither given, they are the domains and resources. */
export function search(workspace: Workspace, text: string | undefined, kind: Kind | undefined) {
  const kinds = kind ? [kind] : text ? undefined : ["domain", "resource"];
  const wanted = text?.toLowerCase() ?? "";
  return catalogue(workspace).filter(
    (entry) =>
      (kinds?.includes(entry.kind) ?? true) &&
      `${entry.name} ${entry.clientName ?? ""}`.toLowerCase().includes(wanted),
  );
}

/** An entry as the editor would have found it under the cursor. */
export function targetOf(workspace: Workspace, { project, at, what }: Entry): Target {
  const { range } = startOf(workspace, at);
  return "symbol" in what
    ? { project, range, symbols: [what.symbol], inFrontEnd: false }
    : { project, range, ...what };
}

/** A file that does not parse may hide declarations and uses, so every answer says which there are. */
export function unparsedFiles(workspace: Workspace): string[] {
  return workspace
    .projects()
    .flatMap(({ index }) => index.dslFiles())
    .filter((file) => workspace.files.summary(file)?.problem);
}
