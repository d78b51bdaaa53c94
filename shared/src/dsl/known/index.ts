import { type Side, LIBRARIES } from "../../sides";
import type { ExtensionDescription, PackageDescription } from "../description";
import ash from "./ash.json";
import ash_kotlin_multiplatform from "./ash_kotlin_multiplatform.json";
import ash_typescript from "./ash_typescript.json";

/** The words of Ash and of the client libraries, by application, for a project without `deps/`. */
export const CORE_PACKAGES: Record<string, PackageDescription> = {
  ash,
  ash_kotlin_multiplatform,
  ash_typescript,
};

/**
 * The DSLs of a side that a generator adds. They copy the Kotlin library's words, under the side's own section names.
 */
export function dslsOfSide(side: Side) {
  const [own, model] = [LIBRARIES[side], LIBRARIES.kotlin];
  return (
    [
      ["resourceExtension", "section"],
      ["rpcExtension", "rpcSection"],
    ] as const
  ).map(([extension, section]) => {
    const blocks = Object.entries(CORE_PACKAGES[model.app]?.extensions[model[extension]] ?? {})
      .filter(([path]) => !path.endsWith("typed_query"))
      .map(
        ([path, { args, options }]) =>
          [path.replace(model[section], own[section]), { args, options }] as const,
      );
    const description: ExtensionDescription = Object.fromEntries(blocks);
    return { app: own.app, module: own[extension], description };
  });
}

export const DSL_KINDS = ["Ash.Resource", "Ash.Domain"] as const;
export type DslKind = (typeof DSL_KINDS)[number];

/** The options of `use` that bring in extensions. */
export const EXTENSION_OPTIONS = ["data_layer", "authorizers", "notifiers", "extensions"];

/** Every option that `use` takes. */
export const USE_OPTIONS: Record<DslKind, string[]> = {
  "Ash.Resource": [
    ...EXTENSION_OPTIONS,
    "domain",
    "embed_nil_values?",
    "fragments",
    "otp_app",
    "primary_read_warning?",
    "simple_notifiers",
    "validate_domain_inclusion?",
  ],
  "Ash.Domain": [
    "authorizers",
    "backwards_compatible_interface?",
    "extensions",
    "fragments",
    "otp_app",
    "validate_config_inclusion?",
  ],
};

/** The option of `use` under which an extension belongs. */
export function optionListing(extension: string): string {
  if (/\.DataLayer\b/.test(extension)) return "data_layer";
  if (extension.endsWith(".Authorizer")) return "authorizers";
  return /\.Notifier\b/.test(extension) ? "notifiers" : "extensions";
}
