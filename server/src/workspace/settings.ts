import { parse } from "jsonc-parser";
import { isVersion } from "../../../shared/src/model/capabilities";
import { SEVERITIES, type Severity } from "../../../shared/src/rules/rule";
import { selfAndAncestors } from "./file-system";
import type { Files } from "./files";

export const MIX_ENVS = ["dev", "test", "prod"];

export interface Settings {
  env?: string | undefined;
  /** Relative to each project's root, unless absolute. */
  manifest?: string | undefined;
  ashTypescript?: string | undefined;
  rules?: Partial<Record<string, Severity | "off">> | undefined;
}

const LEVELS: unknown[] = [...SEVERITIES, "off"];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Reads the `ashLens` section of an editor's settings, and drops what is not valid. */
export function readSettings(section: unknown): Settings {
  const { env, manifest, ashTypescript, rules } = isRecord(section) ? section : {};
  const levels = Object.entries(isRecord(rules) ? rules : {}).filter(([, level]) =>
    LEVELS.includes(level),
  );
  return {
    env: MIX_ENVS.find((known) => known === env),
    manifest: typeof manifest === "string" && manifest !== "" ? manifest : undefined,
    ashTypescript:
      typeof ashTypescript === "string" && isVersion(ashTypescript) ? ashTypescript : undefined,
    rules: Object.fromEntries(levels) as Settings["rules"],
  };
}

/** The nearest `.vscode/settings.json`, so that the command line and other editors agree with VS Code. */
export function storedSettings(files: Files, root: string): Settings {
  for (const folder of selfAndAncestors(root)) {
    const stored: unknown = parse(
      files.onDisk(`${folder.replace(/\/$/, "")}/.vscode/settings.json`)?.text ?? "",
    );
    const entries = Object.entries(isRecord(stored) ? stored : {}).filter(([key]) =>
      key.startsWith("ashLens."),
    );
    if (entries.length > 0)
      return readSettings(
        Object.fromEntries(entries.map(([key, value]) => [key.slice("ashLens.".length), value])),
      );
  }
  return {};
}

export function mergeSettings(base: Settings, override: Settings): Settings {
  return {
    env: override.env ?? base.env,
    manifest: override.manifest ?? base.manifest,
    ashTypescript: override.ashTypescript ?? base.ashTypescript,
    rules: { ...base.rules, ...override.rules },
  };
}
