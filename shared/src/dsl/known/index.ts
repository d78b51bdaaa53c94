import { type Side, LIBRARIES, SIDES, isBuiltInSide } from "../../sides";
import type { ExtensionDescription, PackageDescription } from "../description";
import ash from "./ash.json";
import ash_archival from "./ash_archival.json";
import ash_authentication from "./ash_authentication.json";
import ash_graphql from "./ash_graphql.json";
import ash_json_api from "./ash_json_api.json";
import ash_kotlin_multiplatform from "./ash_kotlin_multiplatform.json";
import ash_oban from "./ash_oban.json";
import ash_postgres from "./ash_postgres.json";
import ash_state_machine from "./ash_state_machine.json";
import ash_typescript from "./ash_typescript.json";

/** The words of the packages that most projects use, by application, for when `deps/` is absent. */
export const KNOWN_PACKAGES: Record<string, PackageDescription> = {
  ash,
  ash_archival,
  ash_authentication,
  ash_graphql,
  ash_json_api,
  ash_kotlin_multiplatform,
  ash_oban,
  ash_postgres,
  ash_state_machine,
  ash_typescript,
};

const SHIPPED_DSLS = Object.entries(KNOWN_PACKAGES).flatMap(([app, { extensions }]) =>
  Object.entries(extensions).map(([module, description]) => ({ app, module, description })),
);

/** A side that a generator brings has the words that the Kotlin library has, in sections of its own. */
function dslsOfSide(side: Side) {
  const [own, model] = [LIBRARIES[side], LIBRARIES.kotlin];
  return (
    [
      ["resourceExtension", "section"],
      ["rpcExtension", "rpcSection"],
    ] as const
  ).map(([extension, section]) => {
    const blocks = Object.entries(KNOWN_PACKAGES[model.app]?.extensions[model[extension]] ?? {})
      .filter(([path]) => !path.endsWith("typed_query"))
      .map(
        ([path, { args, options }]) =>
          [path.replace(model[section], own[section]), { args, options }] as const,
      );
    const description: ExtensionDescription = Object.fromEntries(blocks);
    return { app: own.app, module: own[extension], description };
  });
}

export function knownDsls() {
  const added = SIDES.filter((side) => !isBuiltInSide(side));
  return added.length > 0 ? [...SHIPPED_DSLS, ...added.flatMap(dslsOfSide)] : SHIPPED_DSLS;
}

export const DSL_KINDS = ["Ash.Resource", "Ash.Domain"] as const;
export type DslKind = (typeof DSL_KINDS)[number];

/** The options of `use` that bring in extensions. */
export const EXTENSION_OPTIONS = ["data_layer", "authorizers", "notifiers", "extensions"];

/** All that `use` takes. */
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

/** The known extension that gives a resource or a domain some section. */
export function extensionWithSection(kind: DslKind, section: string): string | undefined {
  const fits = (module: string) =>
    optionListing(module) === "authorizers" ||
    (/\.(Domain|Rpc)$/.test(module) ||
      SIDES.some((side) => LIBRARIES[side].rpcExtension === module)) ===
      (kind === "Ash.Domain");
  return knownDsls().find(
    ({ module, description }) => fits(module) && Object.hasOwn(description, section),
  )?.module;
}
