/*
 * Finds the Kotlin and Swift calls of an RPC action. Neither language is parsed here, so a call is matched by
 * its name alone, and a match is only likely.
 */
import { posix } from "node:path";
import type { ApiChange } from "../../../shared/src/compatibility/change";
import { activeContracts } from "../../../shared/src/contract/contract";
import { sameSpan } from "../../../shared/src/elixir/span";
import { sideCalled } from "../../../shared/src/generators/generator";
import { GENERATORS } from "../../../shared/src/generators/index";
import type { Project } from "../../../shared/src/model/project";
import { readContent } from "../workspace/decode";
import { linesOf, rangeIn, type FileRange } from "../workspace/positions";
import { findFiles } from "../workspace/walk";
import type { Workspace } from "../workspace/workspace";

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:[^"\\\n]|\\.)*"/g;

/** A name before a parenthesis. The groups are `fun` or `func` for a declaration, the receiver, and the name. */
const CALL =
  /(\bfunc?\s+)?(?<![\p{L}\p{N}_])((?:[\p{L}\p{N}_]*\.)?)`?([\p{L}_][\p{L}\p{N}_]*)`?\s*\(/gu;

/** The comment at the top of a client that Ash Lens or ash_kotlin_multiplatform generated. */
const GENERATED = /^(?:.*\n){0,5}\W*(?:\/\/|\*).*\bgenerated\b/i;

interface NativeCall extends FileRange {
  name: string;
  /** Such as `client.`, or `.` alone after a parenthesis or a line break. */
  receiver: string;
}

function callsIn(workspace: Workspace, file: string): NativeCall[] {
  const text = readContent(workspace.fileSystem, file)?.text ?? "";
  if (GENERATED.test(text)) return [];
  const lines = linesOf(text);
  const code = text.replace(COMMENT_OR_STRING, (skipped) => " ".repeat(skipped.length));
  return [...code.matchAll(CALL)].flatMap(
    ({ 0: whole, 1: declares, 2: receiver = "", 3: name = "", index }) => {
      const start = index + whole.lastIndexOf(name);
      const range = rangeIn(lines, { start, end: start + name.length });
      return declares ? [] : { file, range, name, receiver };
    },
  );
}

const matches = ({ receiver, name }: NativeCall, wanted: string) =>
  wanted === receiver + name || (receiver !== "" && wanted === `.${name}`);

/** Gives the likely calls of the action that a change is about, by their names in the old project. */
export function nativeCallFinder(
  workspace: Workspace,
  old: Project,
): (change: ApiChange) => FileRange[] {
  const languages = GENERATORS.flatMap(({ calls, ...generator }) =>
    calls ? { ...calls, side: sideCalled(old, generator) } : [],
  );
  const endings = languages.map(({ fileEnding }) => fileEnding);
  const found = workspace.folders
    .get()
    .flatMap((folder) =>
      findFiles(workspace.fileSystem, folder, (name) => endings.includes(posix.extname(name))),
    )
    .flatMap((file) => callsIn(workspace, file));

  return ({ side, trail: [subject] }) => {
    if (found.length === 0 || subject?.noun !== "action") return [];
    const contract = old.exposedResourceNames[side]()
      .flatMap((resource) => activeContracts(old, side, resource))
      .find(({ rpc }) => sameSpan(rpc.nameAt, subject.origin.nameAt));
    return languages.flatMap(({ side: called, fileEnding, namesOf }) => {
      const names = contract && called === side ? namesOf(old, contract) : [];
      return found.filter(
        (call) => call.file.endsWith(fileEnding) && names.some((name) => matches(call, name)),
      );
    });
  };
}
