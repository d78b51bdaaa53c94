import { groupBy, isPresent, uniqueBy } from "../../../shared/src/collections";
import { atomSource } from "../../../shared/src/elixir/quoted-text";
import { contains, innermost, spanKey, type Span } from "../../../shared/src/elixir/span";
import { functionHead } from "../../../shared/src/elixir/syntax";
import { endpointOf } from "../../../shared/src/introspection/actions";
import type { Action, Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { sourceAt } from "../../../shared/src/model/sources";
import type { Position, Range } from "../../../shared/src/protocol";
import { walkLexically } from "../../../shared/src/references/calls/lexical";
import { onlyDescribes } from "../../../shared/src/references/calls/runs-action";
import { entryPoints } from "../../../shared/src/references/code/entry-points";
import { symbolsIn } from "../../../shared/src/references/declarations";
import { mentionInCode } from "../../../shared/src/references/in-code";
import { walkModule } from "../../../shared/src/references/sites/index";
import type { Named } from "../../../shared/src/references/symbols";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import type { Codebase } from "./front-end/uses";
import { dslOwnerAt, modulesNear } from "./modules-at";
import { referencesTo, targetAt } from "./navigation";
import { ELIXIR } from "./uses/files";

/** An action, or a caller of an action. Later requests look the item up by its `selectionRange`. */
export interface CallItem extends FileRange {
  name: string;
  detail: string;
  kind: "action" | "rpc" | "function" | "section" | "file";
  selectionRange: Range;
}

/** A caller or callee, and the places of the calls. */
export interface Calls {
  item: CallItem;
  places: FileRange[];
}

type UnplacedItem = Pick<CallItem, "name" | "detail" | "kind"> & { at: Span; nameAt: Span };

function placed(
  { positions }: Workspace,
  { at, nameAt, ...label }: UnplacedItem,
): CallItem | undefined {
  const name = positions.locate(nameAt);
  const holdsName = contains(at, nameAt.file, nameAt.start);
  const range = (holdsName ? positions.locate(at) : undefined)?.range ?? name?.range;
  return name && range && { ...label, file: name.file, range, selectionRange: name.range };
}

function entryOf(symbol: Named): UnplacedItem | undefined {
  const { name, at, nameAt } = symbol.declared;
  const entry = (kind: UnplacedItem["kind"], word: string, detail: string) => ({
    name: `${word} ${atomSource(name)}`,
    detail,
    kind,
    at,
    nameAt,
  });
  if (symbol.kind === "action") return entry("action", symbol.declared.type, symbol.resource.name);
  return symbol.kind === "rpc"
    ? entry("rpc", symbol.declared.kind, symbol.declared.domain)
    : undefined;
}

/** The functions and tests of a file. */
function functionsIn({ files }: Workspace, project: Project, file: string): UnplacedItem[] {
  const found: UnplacedItem[] = [];
  const body = ELIXIR.test(file) ? files.parse(file, files.summary(file)?.text ?? "").body : [];
  walkLexically(project, body, (node, { definition, module }) => {
    if (!definition || found.at(-1)?.at === definition.at) return;
    const head = definition.name.startsWith("def") ? functionHead(definition) : undefined;
    const title = node.kind === "string" ? ` "${node.value}"` : "";
    const name = head ? `${head.name}/${head.params.length}` : definition.name + title;
    const { at, nameAt } = definition;
    found.push({ name, detail: module, kind: "function", at, nameAt });
  });
  return found;
}

/** The declaration or section that runs an action at a span. A `define`, or a mere description, is no caller. */
function callerInDsl(project: Project, owner: string, at: Span): UnplacedItem | undefined {
  const module = project.resource(owner) ?? project.domain(owner);
  const declarations = symbolsIn(project, owner).map(entryOf).filter(isPresent);
  const section = innermost(module?.sections ?? [], at.file, at.start);
  if (/^(code_interface|resources)$/.test(section?.name ?? "")) return undefined;
  const isCall =
    !onlyDescribes(project, module, at) ||
    !!mentionInCode(project, at.file, at.start)?.symbols.length;
  if (!section || !isCall) return undefined;
  const declaration = innermost(declarations, at.file, at.start);
  const { name, nameAt } = section;
  return declaration ?? { name, detail: owner, kind: "section", at: section.at, nameAt };
}

function callersOf(workspace: Workspace, project: Project, places: FileRange[]): Calls[] {
  const calls = [...groupBy(places, ({ file }) => file)].flatMap(([file, inFile]) => {
    const functions = functionsIn(workspace, project, file);
    return inFile.flatMap((place) => {
      const start = ELIXIR.test(file) ? workspace.positions.offsetOf(file, place.range.start) : 0;
      const inFunction = innermost(functions, file, start);
      const owner = !inFunction && ELIXIR.test(file) && dslOwnerAt(project, file, start);
      const entry = owner ? callerInDsl(project, owner, { file, start, end: start }) : inFunction;
      const item = entry ? placed(workspace, entry) : owner ? undefined : wholeFile(project, place);
      return item ? [{ item, place }] : [];
    });
  });
  return grouped(calls);
}

function wholeFile({ sources }: Project, { file }: FileRange): CallItem {
  const start = { line: 0, character: 0 };
  const [, folder = "", name = file] = /^(.*)\/(.*)$/.exec(file) ?? [];
  const range = { start, end: start };
  const detail = folder.replace(`${sources.root}/`, "");
  return { name, detail, kind: "file", file, range, selectionRange: range };
}

function grouped(calls: { item: CallItem; place: FileRange }[]): Calls[] {
  return [...groupBy(calls, ({ item }) => JSON.stringify(item)).values()].flatMap((all) =>
    all[0] ? [{ item: all[0].item, places: all.map(({ place }) => place) }] : [],
  );
}

/** The action or RPC action at a position. A `define` and its calls stand for their action. */
async function callableAt(codebase: Codebase, file: string, position: Position) {
  const target = await targetAt(codebase, file, position);
  if (!target || "module" in target) return undefined;
  const symbol = "symbols" in target ? target.symbols[0] : target.defines[0].target;
  const entry = symbol && entryOf(symbol);
  return entry && { project: target.project, range: target.range, symbol, entry };
}

export async function callItemAt(
  codebase: Codebase,
  file: string,
  position: Position,
): Promise<CallItem | undefined> {
  const callable = await callableAt(codebase, file, position);
  return callable && placed(codebase.workspace, callable.entry);
}

/** The actions that use a function's module as a change, validation or other step. */
function actionsRunning(workspace: Workspace, { file, selectionRange }: CallItem): Calls[] {
  const project = workspace.projectOf(file);
  if (!project) return [];
  const offset = workspace.positions.offsetOf(file, selectionRange.start);
  const [module] = modulesNear(project, file, offset);
  const owners = (module && entryPoints(project).homeOf(module.name)?.owners) ?? [];
  const entries = owners.flatMap(({ resource, actions = [] }) =>
    actions.flatMap((declared) => entryOf({ kind: "action", declared, resource }) ?? []),
  );
  return uniqueBy(entries, ({ nameAt, name }) => spanKey(nameAt) + name).flatMap((entry) => {
    const item = placed(workspace, entry);
    return item ? [{ item, places: [{ file: item.file, range: item.selectionRange }] }] : [];
  });
}

/** Lists no callers of a plain function, because the Elixir language server shows those. */
export async function incomingCalls(codebase: Codebase, item: CallItem): Promise<Calls[]> {
  const { workspace } = codebase;
  if (item.kind === "function") return actionsRunning(workspace, item);
  const callable = await callableAt(codebase, item.file, item.selectionRange.start);
  if (!callable) return [];
  const { project, range, symbol } = callable;
  const located = { project, range, symbols: [symbol] satisfies [Named], inFrontEnd: false };
  const places = await referencesTo(codebase, located, false);
  // The front end reaches an action through its RPC action, which is the caller to show.
  const direct = places.filter(({ file }) => symbol.kind === "rpc" || /\.(exs?|h?eex)$/.test(file));
  return callersOf(workspace, project, direct);
}

/** The code that an action runs: its own block, and the modules of its changes, validations and preparations. */
function codeOf(project: Project, resource: Resource, action: Action): Span[] {
  const spans = action.addedBy ? [] : [action.at];
  walkModule(project, resource.name, {
    site: () => undefined,
    stepModule(name, { actions }) {
      const at = actions?.length === 1 && actions[0] === action && project.index.syntax(name)?.at;
      if (at) spans.push(at);
    },
  });
  return uniqueBy(spans, spanKey);
}

function actionsCalledIn(project: Project, span: Span): { at: Span; symbol: Named }[] {
  return [...sourceAt(project, span).matchAll(/\b[a-z_]\w*/g)].flatMap(({ index }) => {
    const { at, symbols = [] } = mentionInCode(project, span.file, span.start + index) ?? {};
    const [symbol] = symbols;
    return at && symbols.length === 1 && symbol?.kind === "action" ? [{ at, symbol }] : [];
  });
}

/** The actions that an action or RPC action runs. Any other item runs those named in its own text. */
function calleesOf(project: Project, symbol: Named | undefined, own: Span) {
  if (symbol?.kind === "action")
    return codeOf(project, symbol.resource, symbol.declared).flatMap((span) =>
      actionsCalledIn(project, span),
    );
  const endpoint = symbol?.kind === "rpc" && endpointOf(project, symbol.declared);
  if (!endpoint) return actionsCalledIn(project, own);
  const { rpc, resource, action } = endpoint;
  return [{ at: rpc.action.at, symbol: { kind: "action", declared: action, resource } as const }];
}

export async function outgoingCalls(codebase: Codebase, item: CallItem): Promise<Calls[]> {
  const { workspace } = codebase;
  const { positions } = workspace;
  const { file, range, selectionRange } = item;
  const project = workspace.projectOf(file);
  if (!project) return [];
  const callable =
    item.kind === "function" ? undefined : await callableAt(codebase, file, selectionRange.start);
  const start = positions.offsetOf(file, range.start);
  const end = positions.offsetOf(file, range.end);
  return grouped(
    calleesOf(project, callable?.symbol, { file, start, end }).flatMap(({ at, symbol }) => {
      const [entry, place] = [entryOf(symbol), positions.locate(at)];
      const to = entry && placed(workspace, entry);
      return to && place ? [{ item: to, place }] : [];
    }),
  );
}
