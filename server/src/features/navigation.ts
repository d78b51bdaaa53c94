import type { Span } from "../../../shared/src/elixir/span";
import { endpointOf } from "../../../shared/src/introspection/actions";
import type { Action, Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { clientNames } from "../../../shared/src/naming/client-names";
import type { Position, Range } from "../../../shared/src/protocol";
import type { Define } from "../../../shared/src/references/calls/defines";
import { allSymbols, sameSymbol } from "../../../shared/src/references/declarations";
import { allReferences } from "../../../shared/src/references/in-dsl";
import type { Named } from "../../../shared/src/references/symbols";
import { formsNaming } from "../../../shared/src/rename/define";
import { covers, type FileRange } from "../workspace/positions";
import { isClientWord, projectOfScript, traceFrontEnd, type Codebase } from "./front-end/uses";
import { callsOfDefines, indirectUses } from "./indirect-uses";
import { nameAt } from "./name-at";
import { distinctPlaces, textOfLine } from "./places";
import { usesOutsideDsl } from "./uses";
import { ELIXIR } from "./uses/files";
import { usesInScripts } from "./uses/in-clients";
import { unnamedRuns, usesOfModule } from "./uses/of-modules";

/** A name under the cursor, in Elixir or in the front end. */
export interface LocatedName {
  project: Project;
  range: Range;
  /** There are several if the front end shares a constant or a type between symbols. */
  symbols: [Named, ...Named[]];
  inFrontEnd: boolean;
}

/** A `define`, at its statement or at a call of one of its functions. */
export interface LocatedDefine extends Pick<LocatedName, "project" | "range"> {
  defines: [Define, ...Define[]];
}

/** A resource, or a module that a resource runs as a change, a check or the like. */
interface LocatedModule extends Pick<LocatedName, "project" | "range"> {
  module: string;
}

export type CursorTarget = LocatedName | LocatedDefine | LocatedModule;

/** The identifier at a position, also with the `?` that a client name may end in. */
function wordsAt({ workspace }: Codebase, file: string, { line, character }: Position): string[] {
  const text = textOfLine(workspace.positions.lines(file), line);
  const word =
    /[\p{ID_Continue}$]*$/u.exec(text.slice(Math.max(0, character - 200), character))?.[0] ?? "";
  const [rest = ""] = /^[\p{ID_Continue}$]*/u.exec(text.slice(character)) ?? [];
  return [word + rest, `${word + rest}?`];
}

async function inScript(
  codebase: Codebase,
  project: Project,
  file: string,
  position: Position,
): Promise<LocatedName | undefined> {
  // Most words are not client names, and their hovers should not wait for the script checker.
  if (!wordsAt(codebase, file, position).some((word) => isClientWord(project, word)))
    return undefined;
  const find = async (only?: string[]) =>
    (await traceFrontEnd(codebase, project, { only })).uses.find(
      (use) => use.file === file && covers(use.range, position),
    );
  const near = await find([file]);
  // The use of an exported constant, such as a list of fields, may be in another file.
  const use = near?.symbols.length ? near : near && (await find());
  const [first, ...others] = use?.symbols ?? [];
  return (
    use && first && { project, range: use.range, symbols: [first, ...others], inFrontEnd: true }
  );
}

function inElixir({ workspace }: Codebase, file: string, position: Position) {
  const project = ELIXIR.test(file) ? workspace.projectOf(file) : undefined;
  const name = project && nameAt(project, file, workspace.positions.offsetOf(file, position));
  return name && { ...name, project };
}

export async function targetAt(
  codebase: Codebase,
  file: string,
  position: Position,
): Promise<CursorTarget | undefined> {
  const owner = projectOfScript(codebase.workspace, file);
  if (owner) return inScript(codebase, owner, file, position);
  const name = inElixir(codebase, file, position);
  const range = name && codebase.workspace.positions.locate(name.at)?.range;
  if (!range) return undefined;
  const { project, symbol, defines, module } = name;
  if (symbol) return { project, range, symbols: [symbol], inFrontEnd: false };
  if (defines) return { project, range, defines };
  return module === undefined ? undefined : { project, range, module };
}

export function definitionsOf({ workspace }: Codebase, { symbols }: LocatedName): FileRange[] {
  return distinctPlaces(symbols.map(({ declared }) => workspace.positions.locate(declared.nameAt)));
}

export async function definitionsAt(
  codebase: Codebase,
  file: string,
  position: Position,
): Promise<FileRange[]> {
  const name = inElixir(codebase, file, position);
  if (name)
    return distinctPlaces(name.definitions.map((at) => codebase.workspace.positions.locate(at)));
  const owner = projectOfScript(codebase.workspace, file);
  const located = owner && (await inScript(codebase, owner, file, position));
  return located ? definitionsOf(codebase, located) : [];
}

/** Each place that a rename would change or offer, and the uses through a code interface. */
async function referencesToSymbols(
  codebase: Codebase,
  located: LocatedName,
  withDeclaration: boolean,
): Promise<FileRange[]> {
  const { project, symbols } = located;
  const isMeant = (one: Named) => symbols.some((symbol) => sameSymbol(symbol, one));
  const inDsl = [
    ...(withDeclaration ? definitionsOf(codebase, located) : []),
    ...allReferences(project)
      .filter(({ to, doubt }) => doubt !== "guess" && isMeant(to))
      .map(({ at }) => codebase.workspace.positions.locate(at)),
  ];
  const indirect = await indirectUses(codebase, project, isMeant);
  const { uses } = await usesOutsideDsl(codebase, project, symbols);
  const ofActions = symbols.some(({ kind }) => kind === "action")
    ? await frontEndUses(codebase, project, (endpoint) =>
        symbols.some(({ declared }) => declared === endpoint.action),
      )
    : [];
  const unnamed = await unnamedRuns(codebase, project, symbols[0]);
  return distinctPlaces([...inDsl, ...indirect, ...unnamed, ...uses, ...ofActions]);
}

/** The front end's uses of the RPC actions and typed queries whose endpoint passes a test. */
async function frontEndUses(
  codebase: Codebase,
  project: Project,
  isMeant: (endpoint: { resource: Resource; action: Action }) => boolean,
): Promise<FileRange[]> {
  const exposures = allSymbols(project).filter((symbol) => {
    const endpoint = symbol.kind === "rpc" && endpointOf(project, symbol.declared);
    return endpoint && isMeant(endpoint);
  });
  return (await usesInScripts(codebase, project, exposures)).uses;
}

export async function referencesTo(
  given: Codebase,
  target: CursorTarget,
  withDeclaration: boolean,
): Promise<FileRange[]> {
  // Unlike a rename, a search changes nothing, so it drops the note that no front end was found.
  const codebase = { ...given, note: () => undefined };
  if ("symbols" in target) return referencesToSymbols(codebase, target, withDeclaration);
  const { project } = target;
  const locate = (at: Span | undefined) => at && codebase.workspace.positions.locate(at);
  if ("defines" in target) {
    const { defines } = target;
    const inDsl = defines.flatMap((define) => [
      ...(withDeclaration ? [define.nameAt] : []),
      ...formsNaming(project, define),
    ]);
    return distinctPlaces([
      ...inDsl.map(locate),
      ...(await callsOfDefines(codebase, project, defines)),
    ]);
  }
  const { module } = target;
  return distinctPlaces([
    withDeclaration ? locate(project.signature(module)?.syntax.nameAt) : undefined,
    ...(await usesOfModule(codebase, project, module)),
    ...(await frontEndUses(codebase, project, ({ resource }) => resource.name === module)),
  ]);
}

/** How often the front end calls an RPC action or passes its function on. */
export async function countCalls(
  codebase: Codebase,
  project: Project,
  rpc: Named & { kind: "rpc" },
): Promise<number> {
  const { name } = rpc.declared;
  const plain = clientNames(project, "typescript").functionName(name, {
    channel: false,
    validates: false,
  });
  const { uses } = await traceFrontEnd(codebase, project);
  return uses.filter(
    (use) =>
      !use.isImport &&
      [plain, `${plain}Channel`].includes(use.name) &&
      use.symbols.some((one) => sameSymbol(one, rpc)),
  ).length;
}
