import { RULE_SUMMARIES } from "../../../shared/src/rules/summaries";
import { SEVERITIES, type Severity } from "../../../shared/src/rules/rule";
import { isVersion } from "../../../shared/src/sides/typescript/capabilities";
import { GENERATORS } from "../../../shared/src/generators";

export const MIX_ENVS = ["dev", "test", "prod"];
export const LANGUAGES = GENERATORS.map(({ id }) => id);
const TRY_LENSES = ["resource", "action", "off"] as const;
export const LEVELS = [...SEVERITIES, "off"] as const;
const CODES = RULE_SUMMARIES.map(({ code }) => code);

export interface Settings {
  env?: string | undefined;
  /** Relative to each project's root, unless absolute. */
  manifest?: string | undefined;
  ashTypescript?: string | undefined;
  ashKotlin?: string | undefined;
  rules?: Partial<Record<string, Severity | "off">> | undefined;
  /** Patterns as in a `.gitignore` in `folder`. The files that they match are read, but not reported on. */
  exclude?: { folder: string; patterns: string[] } | undefined;
  /** The client languages that hover and lenses show, in place of those that the project uses. */
  languages?: string[] | undefined;
  /** Modules that export a generator, relative to a folder of the workspace. */
  generators?: string[] | undefined;
  /** False turns off the checks of plain Elixir, and leaves those of the DSL. */
  checksFunctions?: boolean | undefined;
  previewLenses?: boolean | undefined;
  tryLenses?: (typeof TRY_LENSES)[number] | undefined;
}

/** Settings that do not come from a file of the project. */
export interface GivenSettings extends Settings {
  /** An editor's settings give way to `ash-lens.json`, and the flags of a command do not. */
  isFromEditor?: boolean;
}

/** Why a setting is ignored. */
export interface SettingsProblem {
  message: string;
  /** Absent for a setting that the editor sent. */
  file?: string;
}

export interface ReadSettings {
  settings: Settings;
  problems: SettingsProblem[];
}

/** The VS Code extension and its LSP library read these settings, so the server accepts and ignores them. */
const READ_BY_THE_EDITOR = /^(server\.(url|headers)|trace|previewOnStart|lenses\.explain)(\.|$)/;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Settings may be nested, or have dotted names, or both. This gives every value its dotted name. */
export function flattened(section: Record<string, unknown>, depth = 0): [string, unknown][] {
  return Object.entries(section).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && depth < 3
      ? flattened(value, depth + 1).map(([inner, leaf]) => [`${key}.${inner}`, leaf])
      : [[key, value]],
  );
}

/** Editors send an unset value as null, `""` or `[]`. Lua also sends an empty object as `[]`. */
const isUnset = (value: unknown) =>
  value === null || value === "" || (Array.isArray(value) && value.length === 0);

const among = <T>(choices: readonly T[], value: unknown) => choices.find((one) => one === value);
const anyOf = (choices: readonly string[]) =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(choices);

/** One setting as it takes effect, or what is wrong with it. */
function readSetting(name: string, value: unknown): Settings | string {
  const mustBe = (wanted: string) => `it must be ${wanted}, and is ${JSON.stringify(value)}`;
  if (name.startsWith("rules.")) {
    const [code, level] = [name.slice("rules.".length), among(LEVELS, value)];
    if (!CODES.includes(code)) return "no rule has that code";
    return level ? { rules: { [code]: level } } : mustBe(anyOf(LEVELS));
  }
  switch (name) {
    case "env": {
      const env = among(MIX_ENVS, value);
      return env ? { env } : mustBe(anyOf(MIX_ENVS));
    }
    case "manifest":
      return typeof value === "string" ? { manifest: value } : mustBe("a path");
    case "ashTypescript":
    case "ashKotlin":
      return typeof value === "string" && isVersion(value)
        ? { [name]: value }
        : mustBe('a version in quotes, such as "0.17.3"');
    case "rules":
      return mustBe("an object of codes and levels");
    case "languages":
      return Array.isArray(value) && value.every((one) => among(LANGUAGES, one))
        ? { languages: LANGUAGES.filter((id) => value.includes(id)) }
        : mustBe(`a list that holds ${anyOf(LANGUAGES)}`);
    case "generators":
      return Array.isArray(value) &&
        value.every((one): one is string => typeof one === "string" && one !== "")
        ? { generators: value }
        : mustBe("a list of paths");
    case "exclude":
      return "it belongs in ash-lens.json";
    case "checkFunctions":
      return typeof value === "boolean" ? { checksFunctions: value } : mustBe("true or false");
    case "lenses.preview":
      return typeof value === "boolean" ? { previewLenses: value } : mustBe("true or false");
    case "lenses.try": {
      const tryLenses = among(TRY_LENSES, value);
      return tryLenses ? { tryLenses } : mustBe(anyOf(TRY_LENSES));
    }
    default:
      return READ_BY_THE_EDITOR.test(name) ? {} : "there is no such setting";
  }
}

/**
 * Reads the `ashLens` section of an editor's settings. An invalid setting is ignored, and the others
 * hold. Messages put `prefix` before a setting's name, so that the name reads as the user wrote it.
 */
export function readSettings(section: unknown, prefix = "ashLens."): ReadSettings {
  const result: ReadSettings = { settings: {}, problems: [] };
  for (const [name, value] of flattened(isRecord(section) ? section : {})) {
    const read = isUnset(value) ? {} : readSetting(name, value);
    if (typeof read === "object") result.settings = mergeSettings(result.settings, read);
    else result.problems.push({ message: `The setting ${prefix}${name} is ignored: ${read}.` });
  }
  return result;
}

export function mergeSettings(base: Settings, override: Settings): Settings {
  const given = Object.entries(override).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given), rules: { ...base.rules, ...override.rules } };
}
