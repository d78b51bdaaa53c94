import { posix } from "node:path";
import {
  atomOf,
  clientNames,
  codegenPlace,
  formatName,
  itemsOf,
  keyword,
  LIBRARIES,
  queryFor,
  stableQuery,
  stringOf,
  textOf,
  validatorsOf,
  type Project,
} from "../../api/index";
import { stringLiteral } from "./syntax";

/** The four ways to reach the server. Each has its own hooks, config type and request function. */
export interface Transport {
  purpose: "Action" | "Validation";
  channel: boolean;
  /** The start of the transport's type names, such as `Action` or `ValidationChannel`. */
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

  /** A setting as TypeScript code. The setting is a string, or `{:runtime_expr, "getUrl()"}`. */
  function expression(key: string): string | undefined {
    const value = setting(key);
    const isExpression = value?.kind === "tuple" && atomOf(value.items[0])?.name === "runtime_expr";
    if (isExpression) return stringOf(value.items[1]);
    const written = text(key);
    return written === undefined ? undefined : stringLiteral(written);
  }

  function transport(purpose: Transport["purpose"], channel: boolean): Transport {
    const key = `rpc_${purpose.toLowerCase()}`;
    const event = purpose === "Action" ? "run" : "validate";
    return {
      purpose,
      channel,
      prefix: purpose + (channel ? "Channel" : ""),
      target: channel
        ? stringLiteral(event)
        : (expression(`${event}_endpoint`) ?? stringLiteral(defaults.endpoints[event])),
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
      const name = stringOf(keyword(entry, "import_name"));
      const file = stringOf(keyword(entry, "file"));
      return name && file ? [{ name, file }] : [];
    });
  const routesFile = text("routes_output_file") ?? beside("ash_routes.ts");
  return {
    rpcFile,
    namesRpcFile: setting("output_file") !== undefined,
    place: codegenPlace(project, "typescript", rpcFile),
    typesFile: text("types_output_file") ?? beside("ash_types.ts"),
    untypedMap: text("untyped_map_type") ?? "Record<string, any>",
    transports: channels.flatMap((channel) =>
      purposes.map((purpose) => transport(purpose, channel)),
    ),
    phoenixImport: text("phoenix_import_path") ?? "phoenix",
    validators: validatorsOf(project).map((validator) => ({
      ...validator,
      file: text(`${validator.library}_output_file`) ?? beside(`ash_${validator.library}.ts`),
      imports: importsOf(`${validator.library}_import_into_generated`),
    })),
    channelsFile: text("typed_channels_output_file"),
    routes: {
      file: routesFile,
      isPathsOnly: textOf(setting("typed_controller_mode")) === "paths_only",
      takesPathAsArguments: textOf(setting("typed_controller_path_params_style")) === "args",
      basePath:
        text("typed_controller_base_path") === ""
          ? undefined
          : expression("typed_controller_base_path"),
      beforeHook: text("typed_controller_before_request_hook"),
      afterHook: text("typed_controller_after_request_hook"),
      contextType: text("typed_controller_hook_context_type") ?? "Record<string, any>",
      imports: importsOf("typed_controller_import_into_generated"),
      namespaceFolder: flag("enable_controller_namespace_files")
        ? (text("controller_namespace_output_dir") ?? posix.dirname(routesFile))
        : undefined,
    },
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

export type HttpKeys = Record<"headers" | "fetchOptions" | "customFetch", string>;

/** The keys of a config that shape its HTTP request. */
export function httpKeys(
  project: Project,
  areFormatted = project.supports("formattedOptions"),
): HttpKeys {
  const key = (name: string) =>
    areFormatted ? clientNames(project, "typescript").format(name) : formatName(name, "camel_case");
  return {
    headers: key("headers"),
    fetchOptions: key("fetch_options"),
    customFetch: key("custom_fetch"),
  };
}
