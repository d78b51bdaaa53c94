import {
  block,
  grantAt,
  INDENT,
  lines,
  memberName,
  nullDiffersFromAbsent,
  PRIMARY_KEY,
  RANK,
  siteInAction,
  siteOfEndpoint,
  tenantLimit,
  typeName,
  validationLimit,
  type Contract,
  type Declared,
  type Keyed,
  type NamePlace,
  type Snippet,
} from "../../api/index";
import { builderNames, selectionBuilder } from "./selections";
import {
  dataClass,
  deprecation,
  distinctNames,
  escaped,
  member,
  propertySource,
  stringLiteral,
  type KotlinParameter,
} from "./syntax";
import { kotlinType, nullable, resultType, sendable } from "./types";
import type { KotlinWriter } from "./writer";

/** A property of an action's config, and the expression that turns it into JSON for the request. */
interface ConfigOption extends KotlinParameter {
  key: string;
  json: string;
}

/** The type of a success, and the expression that reads one from `reply`. */
interface DecodedResult {
  type: string;
  decode: string;
}

const VALIDATED = ["tenant", "identity", "input"];
const DEPRECATED_METHOD = ['@Suppress("DEPRECATION")', '@Deprecated("This action is deprecated.")'];

/** Writes the types and functions of one RPC action. */
export class KotlinActionWriter {
  readonly #site: NamePlace;
  #options: ConfigOption[] | undefined;
  readonly functionName: string;
  readonly configName: string;

  constructor(
    private readonly w: KotlinWriter,
    readonly contract: Contract,
  ) {
    const { rpc } = contract;
    this.#site = siteOfEndpoint(contract);
    this.functionName = this.#grantFunction(rpc.name);
    this.configName = grantAt(w, this.#site, "Config");
  }

  /** The name of the validation function, unless the action has none. */
  get validateName(): string | undefined {
    const { inputs, rpc } = this.contract;
    const validates = this.w.settings.validates && inputs.length > 0;
    return validates ? this.#grantFunction(`validate_${rpc.name}`) : undefined;
  }

  #grantFunction(name: string): string {
    return escaped(
      this.w.grant({
        key: `${this.#site.key} fun ${name}`,
        name: memberName(name),
        rank: RANK.action,
      }),
    );
  }

  #siteOf(declared: Declared, isField = false): NamePlace {
    return siteInAction(this.w, this.contract, declared, isField);
  }

  get #resultSite(): NamePlace {
    return this.#siteOf({ ...this.contract.action, name: "result" });
  }

  inputParameters(): KotlinParameter[] {
    const { resource, action, inputs } = this.contract;
    const distinct = distinctNames();
    return inputs.map((input) => {
      const { declared, key: wire } = input;
      const site = this.#siteOf(declared, input.source === "attribute");
      const type = kotlinType(this.w, declared.type, site, "input");
      const nullMatters = nullDiffersFromAbsent(action, input);
      return {
        name: distinct(memberName(this.w.names.input(resource, action, input))),
        wire,
        origin: declared,
        ...sendable(type, { ...input, nullMatters }),
      };
    });
  }

  metadataParameters(): KotlinParameter[] {
    const distinct = distinctNames();
    return this.contract.metadata.map(({ key, declared }) => ({
      name: distinct(memberName(this.w.names.metadata(this.contract.rpc, declared.name))),
      wire: key,
      origin: declared,
      type: resultType(this.w, declared.type, this.#siteOf(declared), true),
      default: "null",
    }));
  }

  #class(suffix: string, parameters: KotlinParameter[]): string | undefined {
    if (parameters.length === 0) return undefined;
    const name = grantAt(this.w, this.#site, suffix);
    this.w.declare(name, this.contract.rpc, () => dataClass(name, parameters));
    return name;
  }

  #keys(keys: Keyed[]): KotlinParameter[] {
    const distinct = distinctNames();
    return keys.map(({ key, declared }) => ({
      name: distinct(memberName(this.w.names.field(this.contract.resource, declared.name))),
      wire: key,
      type: kotlinType(this.w, declared.type, this.#siteOf(declared, true), "input"),
    }));
  }

  #identity(): Pick<ConfigOption, "type" | "json"> | undefined {
    const { w, contract } = this;
    const forms = contract.identities.map(({ name, keys, bare }) => ({
      name: name === PRIMARY_KEY ? "ByPrimaryKey" : `By${typeName(name)}`,
      keys: this.#keys(keys),
      bare,
    }));
    const usable = forms.filter(({ keys }) => keys.length > 0);
    const [first] = usable;
    if (!first) return undefined;
    if (usable.length === 1) {
      const type = first.bare ? first.keys[0]?.type : this.#class("Identity", first.keys);
      return type === undefined ? undefined : { type, json: "ashEncode(config.identity)" };
    }

    const name = grantAt(w, this.#site, "Identity");
    const arms = usable.map(({ name: arm, keys, bare }) =>
      member(
        undefined,
        "@Serializable",
        `data class ${arm}(${keys.map(propertySource).join(", ")}) : ${name} {`,
        `${INDENT}override fun toJson(): JsonElement = ashEncode(${bare ? keys[0]?.name : "this"})`,
        "}",
      ),
    );
    w.declare(name, contract.rpc, () =>
      block(`sealed interface ${name}`, [member(undefined, "fun toJson(): JsonElement"), ...arms]),
    );
    return { type: name, json: "config.identity.toJson()" };
  }

  #selection(): string | undefined {
    const { resource, action } = this.contract;
    if (action.type !== "action")
      return action.type === "destroy" ? undefined : this.w.nameOf(resource, "Fields");
    return action.returns && selectionBuilder(this.w, action.returns, this.#resultSite);
  }

  /** The properties of the config class. The first call declares their types. */
  options(): ConfigOption[] {
    return (this.#options ??= this.#declareOptions());
  }

  #declareOptions(): ConfigOption[] {
    const { w, contract } = this;
    const { resource, pagination: pages } = contract;
    const option = (key: string, type: string, fallback?: string, json?: string): ConfigOption => {
      const name = memberName(key);
      return { key, name, type, default: fallback, json: json ?? `ashEncode(config.${name})` };
    };
    const builder = (key: string, type: string | undefined, fallback?: string) =>
      type && option(key, `${type}.() -> Unit`, fallback, `${type}().also(config.${key}).toJson()`);

    const inputs = this.inputParameters();
    const input = this.#class("Input", inputs);
    const getBy = this.#class("GetBy", this.#keys(contract.getBy));
    const identity = this.#identity();
    const page =
      pages &&
      (pages.offset && pages.keyset ? "PageRequest" : pages.offset ? "OffsetPage" : "KeysetPage");
    return [
      identity && option("identity", identity.type, undefined, identity.json),
      getBy && option("get_by", getBy),
      input &&
        option("input", input, inputs.every((one) => one.default) ? `${input}()` : undefined),
      builder("fields", this.#selection(), contract.fields === "optional" ? "{}" : undefined),
      contract.filters && builder("filter", w.nameOf(resource, "Filter"), "{}"),
      contract.sorts && builder("sort", w.nameOf(resource, "Sort"), "{}"),
      page && option("page", `${page}?`, "null", "config.page?.toJson()"),
      contract.needsTenant ? option("tenant", "String") : option("tenant", "String?", "null"),
    ].filter((one) => typeof one === "object");
  }

  result(): DecodedResult {
    const { w, contract } = this;
    const { resource, action, result } = contract;
    const metadata = this.#class("Metadata", this.metadataParameters());
    const record = w.nameOf(resource);
    if (action.type === "read") {
      const item = metadata ? `WithMetadata<${record}, ${metadata}>` : record;
      const one = metadata ? "WithMetadata(ashDecode(it), ashDecode(it))" : "ashDecode(it)";
      if (result.kind !== "record")
        return contract.pagination
          ? { type: `AshPage<${item}>`, decode: `reply.page { ${one} }` }
          : { type: `List<${item}>`, decode: `reply.list { ${one} }` };
      const orNull = result.nullable;
      return {
        type: nullable(item, orNull),
        decode: `reply.${orNull ? "oneOrNull" : "one"} { ${one} }`,
      };
    }

    const type =
      result.kind === "value"
        ? resultType(w, result.type, this.#resultSite, result.nullable)
        : result.kind === "record"
          ? record
          : undefined;
    const decode = type ? "ashDecode(reply.data)" : "Unit";
    if (!metadata) return { type: type ?? "Unit", decode };
    const parts = w.settings.dialect.nestsMetadata ? "reply.inner" : "reply";
    return {
      type: `WithMetadata<${type ?? "Unit"}, ${metadata}>`,
      decode: `WithMetadata(${decode.replace("reply", parts)}, ashDecode(${parts}.metadata))`,
    };
  }

  /** The head of the action's function, and of its method in the resource's object. */
  signature(name: string, url: string, result: string): string[] {
    const config = this.options().every((one) => one.default) ? ` = ${this.configName}()` : "";
    const parameters = [
      "client: HttpClient",
      `config: ${this.configName}${config}`,
      `endpoint: String = ${stringLiteral(url)}`,
    ];
    return [
      `suspend fun ${name}(`,
      ...parameters.map((parameter) => `${INDENT}${parameter},`),
      `): RpcResult<${result}> =`,
    ];
  }

  #function(head: string[], entries: [string, string][], decode: string): Snippet {
    const request = [
      `"${this.w.sent.parameter("action")}" to ashEncode(${stringLiteral(this.contract.rpc.name)})`,
      ...entries.map(([key, json]) => `${stringLiteral(this.w.sent.parameter(key))} to ${json}`),
    ];
    const body = [
      "ashCall(",
      ...["client", "endpoint", "config.headers", ...request].map(
        (argument) => `${INDENT}${argument},`,
      ),
      `) { ${decode} }`,
    ];
    return lines(...head, ...body.map((line) => INDENT + line));
  }

  write(): void {
    const { w, contract, configName } = this;
    const { rpc, action } = contract;
    const options = this.options();
    const headers = { name: "headers", type: "Map<String, String>", default: "emptyMap()" };
    w.declare(configName, rpc, () =>
      dataClass(configName, [...options, headers], { serializable: false }),
    );

    const entries = options.map(({ key, json }): [string, string] => [key, json]);
    const metadata = contract.metadata.map(({ key }) => stringLiteral(key));
    const asked: [string, string][] =
      metadata.length > 0 ? [["metadata_fields", `ashEncode(listOf(${metadata.join(", ")}))`]] : [];
    const { type, decode } = this.result();
    const deprecated =
      rpc.deprecated &&
      `@Deprecated(${stringLiteral(rpc.deprecated === true ? "This action is deprecated." : rpc.deprecated)})`;
    const head = this.signature(this.functionName, w.settings.runEndpoint, type);
    const run = () =>
      lines(
        deprecated,
        this.#function(head, [...entries, ...asked], decode === "Unit" ? "" : `reply -> ${decode}`),
      );
    w.declare(
      `fun ${this.functionName}`,
      rpc,
      run,
      rpc.description ?? action.description,
      tenantLimit(w.project, rpc.side, contract.resource)?.message,
    );

    const validate = this.validateName;
    if (!validate) return;
    const validateHead = [
      ...deprecation(validationLimit(w.project, rpc.side, action)),
      ...this.signature(validate, w.settings.validateEndpoint, "Unit"),
    ];
    const validated = entries.filter(([key]) => VALIDATED.includes(key));
    w.declare(
      `fun ${validate}`,
      rpc,
      () => this.#function(validateHead, validated, ""),
      `Checks the input of [${this.functionName}] without running it.`,
    );
  }
}

/** `list_tickets` is `TicketRpc.list`, unless another action of the resource starts with the same verb. */
export function methodNames(contracts: Contract[]): string[] {
  const verbs = contracts.map(
    ({ rpc }) => /^(list|get|create|update|delete|destroy)_/.exec(rpc.name)?.[1],
  );
  const distinct = builderNames();
  return contracts.map(({ rpc }, index) => {
    const verb = verbs[index];
    return distinct(
      verb && verbs.indexOf(verb) === verbs.lastIndexOf(verb) ? verb : memberName(rpc.name),
    );
  });
}

/** `TicketRpc`, which gathers a resource's functions. */
export function writeRpcObject(w: KotlinWriter, actions: KotlinActionWriter[]): void {
  const resource = actions[0]?.contract.resource;
  if (!resource) return;
  const name = w.nameOf(resource, "Rpc");
  const names = methodNames(actions.map(({ contract }) => contract));
  const methods = actions.flatMap((action, index) => {
    const { at, nameAt, deprecated } = action.contract.rpc;
    const methodName = names[index] ?? action.functionName;
    const method = member(
      { at, nameAt },
      ...(deprecated ? DEPRECATED_METHOD : []),
      ...action.signature(methodName, w.settings.runEndpoint, action.result().type),
      `${INDENT}${w.settings.packageName}.${action.functionName}(client, config, endpoint)`,
    );
    return [index > 0 && "", method];
  });
  w.declare(name, resource, () => block(`object ${name}`, methods));
}
