import { posix } from "node:path";
import { atomOf, itemsOf, keyword, stringOf } from "../../elixir/term";
import { queryFor, stableQuery } from "../../memo";
import { codegenPlace } from "../../model/codegen-place";
import type { Project } from "../../model/project";
import { LIBRARIES } from "../../sides/index";
import { stringLiteral } from "./syntax";

/** The four ways to reach the server. Each has its own hooks, config type and request function. */
export interface Transport {
  purpose: "Action" | "Validation";
  channel: boolean;
  /** `Action`, `ValidationChannel` and so on: what the names of its types start with. */
  prefix: string;
  /** An expression for the URL, or for the name of the channel event. */
  target: string;
  beforeHook: string | undefined;
  afterHook: string | undefined;
  contextType: string;
}

/** `config :ash_typescript`, with the library's defaults. */
export type TypeScriptConfig = ReturnType<typeof readSettings>;

function readSettings(project: Project) {
  const { app, defaults } = LIBRARIES.typescript;
  const setting = (key: string) => project.setting(app, key);
  const text = (key: string) => stringOf(setting(key));
  const flag = (key: string, fallback = false) => project.flag(app, key, fallback);
  const rpcFile = text("output_file") ?? defaults.outputFile;
  const beside = (name: string) => posix.join(posix.dirname(rpcFile), name);

  function endpoint(event: "run" | "validate"): string {
    const value = setting(`${event}_endpoint`);
    const isExpression = value?.kind === "tuple" && atomOf(value.items[0])?.name === "runtime_expr";
    return (
      (isExpression && stringOf(value.items[1])) ||
      stringLiteral(stringOf(value) ?? defaults.endpoints[event])
    );
  }

  function transport(purpose: Transport["purpose"], channel: boolean): Transport {
    const key = `rpc_${purpose.toLowerCase()}`;
    const event = purpose === "Action" ? "run" : "validate";
    return {
      purpose,
      channel,
      prefix: purpose + (channel ? "Channel" : ""),
      target: channel ? stringLiteral(event) : endpoint(event),
      beforeHook: text(`${key}_before_${channel ? "channel_push" : "request"}_hook`),
      afterHook: text(`${key}_after_${channel ? "channel_response" : "request"}_hook`),
      contextType:
        text(`${key}${channel ? "_channel" : ""}_hook_context_type`) ?? "Record<string, any>",
    };
  }

  const purposes = flag("generate_validation_functions", defaults.generatesValidation)
    ? (["Action", "Validation"] as const)
    : (["Action"] as const);
  const channels = flag("generate_phx_channel_rpc_actions") ? [false, true] : [false];
  const importsOf = (key: string) =>
    itemsOf(setting(key)).flatMap((entry) => {
      const [name, file] = [
        stringOf(keyword(entry, "import_name")),
        stringOf(keyword(entry, "file")),
      ];
      return name && file ? [{ name, file }] : [];
    });
  return {
    rpcFile,
    place: codegenPlace(project, "typescript", rpcFile),
    typesFile: text("types_output_file") ?? beside("ash_types.ts"),
    untypedMap: text("untyped_map_type") ?? "Record<string, any>",
    transports: channels.flatMap((channel) =>
      purposes.map((purpose) => transport(purpose, channel)),
    ),
    phoenixImport: text("phoenix_import_path") ?? "phoenix",
    zod: flag("generate_zod_schemas")
      ? {
          file: text("zod_output_file") ?? beside("ash_zod.ts"),
          from: text("zod_import_path") ?? "zod",
          suffix: text("zod_schema_suffix") ?? "ZodSchema",
          imports: importsOf("zod_import_into_generated"),
        }
      : undefined,
    namespaceFolder: flag("enable_namespace_files")
      ? (text("namespace_output_dir") ?? beside("."))
      : undefined,
    imports: importsOf("import_into_generated"),
  };
}

export const settingsOf = queryFor(readSettings, stableQuery);

export function hasHooks({ beforeHook, afterHook }: Transport): boolean {
  return beforeHook !== undefined || afterHook !== undefined;
}
