import { fetchKey } from "../elixir/operators";
import type { Span } from "../elixir/span";
import {
  atom,
  atomOf,
  isKnown,
  itemsOf,
  list,
  moduleOf,
  nil,
  tuple,
  type Term,
} from "../elixir/term";
import { configValue, type Config } from "./config";

const keyOf = (term: Term | undefined) => atomOf(term)?.name ?? moduleOf(term);

/** The result of a function of `Application` that reads config, such as `compile_env(:app, [:sso, :on?], false)`. */
export function callApplication(
  config: () => Config,
  name: string,
  given: Term[],
  at: Span,
): Term | undefined {
  if (!/^(compile_env!?|fetch_env!?|get_env|get_all_env)$/.test(name)) return undefined;
  // In a macro, `compile_env` takes the caller's environment first.
  const takesEnvironment = name.startsWith("compile_env") && !atomOf(given[0]);
  const [application, path, fallback] = takesEnvironment ? given.slice(1) : given;
  const app = atomOf(application)?.name;
  if (!app) return undefined;
  if (name === "get_all_env") return config().apps.get(app) ?? list([], at);

  const [first, ...rest] = itemsOf(path);
  const key = keyOf(first);
  if (!key) return undefined;
  let value = configValue(config(), app, key);
  for (const step of rest) {
    if (!isKnown(step)) return undefined;
    if (value && isKnown(value)) value = fetchKey(value, step, undefined);
  }
  if (name !== "fetch_env") return value ?? fallback ?? nil(at);
  if (!value) return atom("error", at);
  return value.kind === "unknown" ? value : tuple([atom("ok", at), value], at);
}
