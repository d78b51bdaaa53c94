import { isPresent, uniqueBy } from "../../../shared/src/collections";
import type { Project } from "../../../shared/src/model/project";
import { clientNames } from "../../../shared/src/naming/client-names";
import type { Position, Range } from "../../../shared/src/protocol";
import { sameSymbol } from "../../../shared/src/references/declarations";
import { allReferences } from "../../../shared/src/references/in-dsl";
import type { Named } from "../../../shared/src/references/symbols";
import { covers, type FileRange } from "../workspace/positions";
import { isClientWord, projectOfScript, traceFrontEnd, type Codebase } from "./front-end/uses";
import { indirectUses } from "./indirect-uses";
import { nameAt, type NameAt } from "./name-at";
import { usesOutsideDsl } from "./uses";

/** A name under the cursor, in Elixir or in the front end. */
export interface Located {
  project: Project;
  range: Range;
  /** More than one where a front end shares a constant or a type between them. */
  symbols: [Named, ...Named[]];
  inFrontEnd: boolean;
}

function wordAt({ workspace }: Codebase, file: string, { line, character }: Position): string[] {
  const whole = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  const text = workspace.positions.lines(file).getText(whole);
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
): Promise<Located | undefined> {
  // Most words are no client names, and their hovers should not wait for the checker.
  if (!wordAt(codebase, file, position).some((word) => isClientWord(project, word)))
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

function inElixir(
  { workspace }: Codebase,
  file: string,
  position: Position,
): (NameAt & { project: Project }) | undefined {
  const project = /\.exs?$/.test(file) ? workspace.projectOf(file) : undefined;
  const name = project && nameAt(project, file, workspace.positions.offsetOf(file, position));
  return name && { ...name, project };
}

export async function symbolsAt(
  codebase: Codebase,
  file: string,
  position: Position,
): Promise<Located | undefined> {
  const owner = projectOfScript(codebase.workspace, file);
  if (owner) return inScript(codebase, owner, file, position);
  const name = inElixir(codebase, file, position);
  const range = name && codebase.workspace.positions.locate(name.at)?.range;
  if (!range || !name.symbol) return undefined;
  return { project: name.project, range, symbols: [name.symbol], inFrontEnd: false };
}

const distinct = (places: (FileRange | undefined)[]) =>
  uniqueBy(
    places.filter(isPresent),
    ({ file, range }) => `${file}:${range.start.line}:${range.start.character}`,
  );

export function definitionsOf({ workspace }: Codebase, { symbols }: Located): FileRange[] {
  return distinct(symbols.map(({ declared }) => workspace.positions.locate(declared.nameAt)));
}

export async function definitionsAt(
  codebase: Codebase,
  file: string,
  position: Position,
): Promise<FileRange[]> {
  const name = inElixir(codebase, file, position);
  if (name) return distinct(name.definitions.map((at) => codebase.workspace.positions.locate(at)));
  const owner = projectOfScript(codebase.workspace, file);
  const located = owner && (await inScript(codebase, owner, file, position));
  return located ? definitionsOf(codebase, located) : [];
}

/** Each place that a rename would change or offer, and the uses through a code interface. */
export async function referencesTo(
  codebase: Codebase,
  located: Located,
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
  // A search changes nothing, so a project without a front end needs no warning of that.
  const { uses } = await usesOutsideDsl({ ...codebase, note: () => undefined }, project, symbols);
  return distinct([...inDsl, ...indirect, ...uses.map(({ file, range }) => ({ file, range }))]);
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
