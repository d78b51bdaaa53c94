import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import {
  docComment,
  inputNeed,
  isPresent,
  type Attribute,
  type Contract,
  type Resource,
} from "../../api/index";
import type { ActionTypes } from "./action-types";
import { pageRequest } from "./pages";
import { requestFunctionName } from "./runtime";
import { hasHooks, httpKeys, type HttpKeys, type Transport } from "./settings";
import {
  asyncFunction,
  brackets,
  callArguments,
  deprecatedTag,
  docOf,
  identifier,
  intersection,
  literal,
  objectType,
  other,
  parenthesized,
  ref,
  stringLiteral,
  typeParameter,
  union,
  word,
  type Code,
  type Property,
} from "./syntax";
import { wholeType } from "./types";
import type { Writer } from "./writer";

const { group, indent, line } = builders;
const STRING = word("string");

export function functionName(
  w: Writer,
  rpcName: string,
  { purpose, channel }: Pick<Transport, "purpose" | "channel">,
): string {
  return identifier(
    w.names.functionName(rpcName, { validates: purpose === "Validation", channel }),
  );
}

/** A form holds every value as text, so validation takes a string for any key. */
function identityType(w: Writer, contract: Contract, validating: boolean): Code | undefined {
  const keyType = ({ type }: Attribute) => {
    const code = wholeType(w, type, "input");
    return validating && docOf(code) !== "string" ? union(code, STRING) : code;
  };
  const forms = contract.identities.map(({ keys, bare }) =>
    bare
      ? keyType(bare.declared)
      : objectType(keys.map(({ key, declared }) => w.property(declared, key, keyType(declared)))),
  );
  return forms.length > 0 ? union(...forms) : undefined;
}

function sortType(w: Writer, resource: Resource): Code {
  if (!w.project.supports("typedSorts")) return STRING;
  const one = w.shared("SortString", w.typeOf(resource, "SortField"));
  return union(one, ref("Array", one));
}

/** The keys of a call's config that go to the server. */
export function requestProperties(
  w: Writer,
  types: ActionTypes,
  validating: boolean,
  withoutGenerics = false,
): Property[] {
  const { contract } = types;
  const { resource, pagination, fields } = contract;
  const input = inputNeed(contract.inputs);
  const identity = identityType(w, contract, validating);
  const common = [
    w.keyed("tenant", STRING, !contract.needsTenant),
    identity && w.keyed("identity", identity),
    input !== "none" && w.keyed("input", ref(types.name("Input")), input === "optional"),
  ];
  const keys = contract.getBy.map(({ key, declared }) =>
    w.property(declared, key, wholeType(w, declared.type, "input")),
  );
  const getBy = keys.length > 0 && w.keyed("get_by", objectType(keys));
  if (validating)
    return [...common, w.project.supports("validatedLookups") && getBy].filter(isPresent);

  const metadata = withoutGenerics
    ? ref("ReadonlyArray", other(`keyof ${types.name("Metadata")}`))
    : ref("MetadataFields");
  return [
    ...common,
    getBy,
    fields !== "none" &&
      w.keyed(
        "fields",
        ref(withoutGenerics ? types.name("Fields") : "Fields"),
        fields === "optional",
      ),
    contract.filters && w.keyed("filter", w.typeOf(resource, "FilterInput"), true),
    contract.sorts && w.keyed("sort", sortType(w, resource), true),
    pagination && w.keyed("page", pageRequest(w, pagination), !pagination.required),
    types.hasMetadata && w.keyed("metadata_fields", metadata, true),
  ].filter(isPresent);
}

const functionType = (parameters: Doc[], returns: string) =>
  other(group([parenthesized(parameters), " => ", returns]));

function httpOptions(keys: HttpKeys): Property[] {
  const fetch = functionType(
    ["input: RequestInfo | URL", "init?: RequestInit"],
    "Promise<Response>",
  );
  return [
    { key: keys.headers, type: ref("Record", STRING, STRING), optional: true },
    { key: keys.fetchOptions, type: ref("RequestInit"), optional: true },
    { key: keys.customFetch, type: fetch, optional: true },
  ];
}

/** The keys of a call's config that stay in the client. */
function transportProperties(w: Writer, transport: Transport, result: Code): Property[] {
  const context = hasHooks(transport)
    ? [w.keyed("hook_ctx", ref(`${transport.prefix}HookContext`), true)]
    : [];
  if (!transport.channel) return [...context, ...httpOptions(httpKeys(w.project))];
  return [
    ...context,
    w.keyed("channel", ref("Channel")),
    w.keyed("result_handler", functionType([["result: ", docOf(result)]], "void")),
    w.keyed("error_handler", functionType(["error: any"], "void"), true),
    w.keyed("timeout_handler", functionType([], "void"), true),
    w.keyed("timeout", word("number"), true),
  ];
}

function comment(w: Writer, { rpc, action, resource }: Contract, transport: Transport): string[] {
  const validates = transport.purpose === "Validation";
  const subject = `the ${action.type === "action" ? "generic" : action.type} action \`${action.name}\` of ${resource.name}`;
  return docComment(
    validates
      ? `Checks input for ${subject}.`
      : (rpc.description ?? action.description ?? `Runs ${subject}.`),
    ...(validates ? [] : rpc.see.map(({ name }) => `@see ${functionName(w, name, transport)}`)),
    deprecatedTag(rpc.deprecated),
  );
}

function conditional(check: string, yes: string, no: string): Code {
  return other(group([check, indent([line, "? ", yes, line, ": ", no])]));
}

export function writeFunction(w: Writer, types: ActionTypes, transport: Transport): void {
  const { rpc } = types.contract;
  const validating = transport.purpose === "Validation";
  const byConfig = types.pagesOnRequest && !validating && !transport.channel;
  const request = requestProperties(w, types, validating, byConfig);

  const selected =
    types.isRead || transport.channel
      ? undefined
      : conditional("Fields extends undefined", "[]", "Fields");
  let result = validating
    ? w.shared("ValidationResult")
    : ref(types.name("Result"), ...types.arguments(selected));
  let parameters = validating ? [] : types.parameters();
  let config = objectType([...request, ...transportProperties(w, transport, result)], true);
  if (byConfig) {
    const name = types.name("Config");
    w.declareType(name, config, rpc);
    const asked = `Config[${stringLiteral(w.names.format("metadata_fields"))}]`;
    const metadata = types.hasMetadata
      ? [conditional(`${asked} extends ReadonlyArray<any>`, asked, "[]")]
      : [];
    result = ref(
      types.name("Result"),
      ref("Fields"),
      ...metadata,
      other(`Config${types.pageIndex}`),
    );
    parameters = [...parameters.slice(0, 1), typeParameter("Config", ref(name), name)];
    config = intersection(ref("Config"), objectType([w.keyed("fields", ref("Fields"))]));
  }

  const keys = brackets(request.map(({ key }) => literal(key)));
  const payload = [
    "const payload = $payload",
    callArguments([literal(rpc.name), word("config"), keys]),
    ";",
  ];
  const own = (key: string) => `config.${w.names.format(key)}`;
  const sent = transport.channel
    ? [own("channel"), "payload", own("timeout"), "config"]
    : ["payload", "config"];
  const send = [
    transport.channel ? "await " : "return ",
    requestFunctionName(transport),
    parenthesized(sent),
    ";",
  ];
  const name = functionName(w, rpc.name, transport);
  const returns = transport.channel ? undefined : ref("Promise", result);
  w.declare(
    name,
    "value",
    rpc,
    asyncFunction(name, parameters, config, returns, [payload, send]),
    comment(w, types.contract, transport),
  );
}
