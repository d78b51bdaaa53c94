import { posix } from "node:path";
import ignore from "ignore";
import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { isPresent } from "../../../shared/src/collections";
import { isInside, selfAndAncestors } from "./file-system";
import type { Files } from "./files";
import {
  flattened,
  isRecord,
  mergeSettings,
  readSettings,
  type GivenSettings,
  type ReadSettings,
  type Settings,
  type SettingsProblem,
} from "./settings";

export const PROJECT_SETTINGS_FILE = "ash-lens.json";
export const PROJECT_SETTINGS_VERSION = 1;

/** The settings that `ash-lens.json` takes. The others are personal taste, or run code. */
const SHARED = [
  "env",
  "manifest",
  "ashTypescript",
  "ashKotlin",
  "rules",
  "languages",
  "checkFunctions",
];

/** The settings in the files at or above a project's root. */
export interface StoredSettings {
  ofProject: Settings;
  ofVsCode: Settings;
  files: string[];
  problems: SettingsProblem[];
}

/** Reads JSON that may have comments and trailing commas. `fault` is the first syntax error, in words. */
export function parseLeniently(text: string): { value: unknown; fault: string | undefined } {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error) return { value, fault: undefined };
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  return { value, fault: `${cause} on line ${text.slice(0, error.offset).split("\n").length}` };
}

const syntaxProblems = (fault: string | undefined): SettingsProblem[] =>
  fault ? [{ message: `Some settings may be ignored: ${fault}.` }] : [];

function readVsCodeFile(text: string): ReadSettings | undefined {
  if (!text.includes('"ashLens')) return undefined;
  const { value, fault } = parseLeniently(text);
  const own = flattened(isRecord(value) ? value : {})
    .filter(([name]) => name.startsWith("ashLens."))
    .map(([name, one]) => [name.slice("ashLens.".length), one] as const);
  if (own.length === 0 && !fault) return undefined;
  const { settings, problems } = readSettings(Object.fromEntries(own));
  return { settings, problems: [...syntaxProblems(fault), ...problems] };
}

function readProjectFile(text: string, folder: string): ReadSettings {
  const { value, fault } = parseLeniently(text);
  const ignored = (cause: string) => ({
    settings: {},
    problems: [{ message: `This file is ignored: ${cause}.` }],
  });
  if (!isRecord(value)) return ignored(fault ?? "it must hold an object");
  const { version = PROJECT_SETTINGS_VERSION, exclude = [] } = value;
  if (version !== PROJECT_SETTINGS_VERSION)
    return ignored(
      `its version is ${JSON.stringify(version)}, and this Ash Lens reads version ${PROJECT_SETTINGS_VERSION}`,
    );

  const shared = Object.fromEntries(SHARED.map((name) => [name, value[name] ?? null]));
  const { settings, problems } = readSettings(shared, "");
  const refuse = (name: string, cause: string) =>
    problems.push({ message: `The setting ${name} is ignored: ${cause}.` });
  if (Array.isArray(exclude) && exclude.every((one): one is string => typeof one === "string"))
    settings.exclude = { folder, patterns: exclude };
  else refuse("exclude", `it must be a list of patterns, and is ${JSON.stringify(exclude)}`);
  const settable = [...SHARED, "exclude"];
  for (const name of Object.keys(value))
    if (![...settable, "version", "$schema"].includes(name))
      refuse(name, `this file takes only ${settable.join(", ")}`);
  return { settings, problems: [...syntaxProblems(fault), ...problems] };
}

/** Reads the nearest `ash-lens.json`, and the nearest `.vscode/settings.json` that has any of our settings. */
export function storedSettings(files: Files, root: string): StoredSettings {
  function nearest(name: string, read: (text: string, folder: string) => ReadSettings | undefined) {
    for (const folder of selfAndAncestors(root)) {
      const file = `${folder.replace(/\/$/, "")}/${name}`;
      const content = files.onDisk(file);
      const found = content && read(content.text, folder);
      if (found) return { ...found, file };
    }
    return undefined;
  }
  const ofProject = nearest(PROJECT_SETTINGS_FILE, readProjectFile);
  const ofVsCode = nearest(".vscode/settings.json", readVsCodeFile);
  const found = [ofProject, ofVsCode].filter(isPresent);
  return {
    ofProject: ofProject?.settings ?? {},
    ofVsCode: ofVsCode?.settings ?? {},
    files: found.map(({ file }) => file),
    problems: found.flatMap(({ file, problems }) => problems.map((one) => ({ ...one, file }))),
  };
}

/**
 * Flags win over `ash-lens.json`, which wins over the editor's settings, which win over
 * `.vscode/settings.json`. So nobody's personal settings make the editor disagree with the team's CI.
 */
export function settingsInEffect(
  { ofProject, ofVsCode }: StoredSettings,
  { isFromEditor, ...given }: GivenSettings,
): Settings {
  const stronger = isFromEditor ? [given, ofProject] : [ofProject, given];
  return stronger.reduce(mergeSettings, ofVsCode);
}

/** Tells whether the `exclude` setting matches a file. */
export function excluder(exclude: Settings["exclude"]): (file: string) => boolean {
  if (!exclude || exclude.patterns.length === 0) return () => false;
  const { folder, patterns } = exclude;
  // A `.gitignore` has no `./`, but people who list paths write it.
  const rules = ignore({ allowRelativePaths: true, ignorecase: false }).add(
    patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/")),
  );
  return (file) => isInside(folder, file) && rules.ignores(posix.relative(folder, file));
}
