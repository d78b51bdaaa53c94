import {
  block,
  grantAt,
  memberName,
  nullDiffersFromAbsent,
  PRIMARY_KEY,
  RANK,
  siteInAction,
  siteOfEndpoint,
  tenantLimit,
  uniqueBy,
  UnitWriter,
  validationLimit,
  type Contract,
  type Keyed,
  type NamePlace,
} from "../../api/index";
import { NONISOLATED } from "./runtime/isolation";
import { selectionType } from "./selections";
import {
  bracedMember,
  codableStruct,
  comment,
  deprecation,
  dictionary,
  escaped,
  indented,
  member,
  memberNames,
  parameterSource,
  stringLiteral,
  wrapped,
  type SwiftProperty,
} from "./syntax";
import { comesAsNull, sent, swiftType } from "./types";

/** A parameter of an action's method, and the expression that goes into the request for it. */
interface MethodParameter extends SwiftProperty {
  value: string;
}

const VALIDATED = ["identity", "input", "tenant"];

/** Writes the types and the methods of one RPC action. */
export class SwiftActionWriter {
  readonly #site: NamePlace;

  constructor(
    private readonly w: UnitWriter,
    private readonly contract: Contract,
  ) {
    this.#site = siteOfEndpoint(contract);
  }

  #method(name: string): string {
    return escaped(
      this.w.grant({
        key: `${this.#site.key} func ${name}`,
        name: memberName(name),
        rank: RANK.action,
      }),
    );
  }

  get #validates(): boolean {
    const { inputs, action } = this.contract;
    return inputs.length > 0 && !validationLimit(this.w.project, this.w.side, action);
  }

  /** The methods of the action as a call writes them, such as `.listTickets`. */
  callNames(): string[] {
    const { name } = this.contract.rpc;
    const methods = this.#validates ? [name, `validate_${name}`] : [name];
    return methods.map((method) => `.${this.#method(method).replaceAll("`", "")}`);
  }

  get #resultSite(): NamePlace {
    return siteInAction(this.w, this.contract, { ...this.contract.action, name: "result" });
  }

  #struct(suffix: string, properties: SwiftProperty[]): string | undefined {
    if (properties.length === 0) return undefined;
    const name = grantAt(this.w, this.#site, suffix);
    this.w.declare(name, this.contract.rpc, () => codableStruct(name, properties));
    return name;
  }

  inputs(): SwiftProperty[] {
    const { w, contract } = this;
    const distinct = memberNames();
    return contract.inputs.map((input) => {
      const site = siteInAction(w, contract, input.declared, input.source === "attribute");
      const nullMatters = nullDiffersFromAbsent(contract.action, input);
      return {
        name: distinct(w.names.input(contract.resource, contract.action, input)),
        wire: input.key,
        origin: input.declared,
        ...sent(w, input.declared.type, site, { ...input, nullMatters }),
      };
    });
  }

  metadata(): SwiftProperty[] {
    const { w, contract } = this;
    const distinct = memberNames();
    return contract.metadata.map(({ key, declared }) => ({
      name: distinct(w.names.metadata(contract.rpc, declared.name)),
      wire: key,
      origin: declared,
      type: `${swiftType(w, declared.type, siteInAction(w, contract, declared), "output")}?`,
      default: "nil",
    }));
  }

  #keys(keys: Keyed[]): SwiftProperty[] {
    const { w, contract } = this;
    const distinct = memberNames();
    return uniqueBy(keys, ({ key }) => key).map(({ key, declared }) => ({
      name: distinct(w.names.field(contract.resource, declared.name)),
      wire: key,
      type: swiftType(w, declared.type, siteInAction(w, contract, declared, true), "input"),
    }));
  }

  /** The type of `identity`. With several identities, the type is an enum with a case for each. */
  #identity(): string | undefined {
    const forms = this.contract.identities.filter(({ keys }) => keys.length > 0);
    const [first, second] = forms;
    if (!first) return undefined;
    if (!second)
      return first.bare
        ? this.#keys(first.keys)[0]?.type
        : this.#struct("Identity", this.#keys(first.keys));

    const name = grantAt(this.w, this.#site, "Identity");
    const distinct = memberNames();
    const cases = forms.map((form) => {
      const keys = this.#keys(form.keys);
      const entries = dictionary(keys.map(({ wire, name }) => [wire, name])).join(", ");
      const caseName = distinct(form.name === PRIMARY_KEY ? "primary_key" : form.name);
      const labelled = keys.map((key) => (keys.length > 1 ? parameterSource(key) : key.type));
      const value = form.bare ? keys[0]?.name : `AshValue(object: [${entries}])`;
      return {
        declaration: `case ${caseName}(${labelled.join(", ")})`,
        arm: `case let .${caseName}(${keys.map((key) => key.name).join(", ")}): try ${value}.encode(to: ashEncoder)`,
      };
    });
    const encoding = ["switch self {", ...cases.map(({ arm }) => arm), "}"];
    this.w.declare(name, this.contract.rpc, () =>
      block(`public enum ${name}: Encodable, Hashable, ${NONISOLATED}`, [
        member(undefined, ...cases.map(({ declaration }) => declaration)),
        "",
        bracedMember("public func encode(to ashEncoder: any Encoder) throws", encoding),
      ]),
    );
    return name;
  }

  #selection(): string | undefined {
    const { resource, action } = this.contract;
    if (action.type === "destroy") return undefined;
    if (action.type !== "action") return this.w.nameOf(resource, "Field");
    return action.returns && selectionType(this.w, action.returns, this.#resultSite);
  }

  #parameters(): MethodParameter[] {
    const { w, contract } = this;
    const { resource, pagination } = contract;
    const parameter = (
      key: string,
      type: string,
      fallback?: string,
      value = memberName(key),
    ): MethodParameter => ({
      name: memberName(key),
      wire: key,
      type,
      default: fallback,
      value,
    });
    const inputs = this.inputs();
    const identity = this.#identity();
    const getBy = this.#struct("GetBy", this.#keys(contract.getBy));
    const input = this.#struct("Input", inputs);
    const selection = this.#selection();
    const paging =
      pagination?.offset && pagination.keyset
        ? "AshPaging"
        : pagination?.offset
          ? "AshOffsetPaging"
          : "AshKeysetPaging";
    return [
      identity && parameter("identity", identity),
      getBy && parameter("get_by", getBy),
      input &&
        parameter("input", input, inputs.every((one) => one.default) ? ".init()" : undefined),
      selection &&
        parameter(
          "fields",
          `[${selection}]`,
          contract.fields === "optional" ? "[]" : undefined,
          "fields.ashList",
        ),
      contract.filters && parameter("filter", `${w.nameOf(resource, "Filter")}?`, "nil"),
      contract.sorts && parameter("sort", `[${w.nameOf(resource, "Sort")}]`, "[]", "sort.ashText"),
      pagination && parameter("page", `${paging}?`, "nil"),
      contract.needsTenant
        ? parameter("tenant", "String")
        : resource.multitenancy && parameter("tenant", "String?", "nil"),
    ].filter((one) => typeof one === "object");
  }

  /** The return type of the method, and the method of `AshClient` that reads the reply. */
  #result(): { type: string | undefined; reader: string } {
    const { w, contract } = this;
    const { resource, action, result } = contract;
    const metadata = this.#struct("Metadata", this.metadata());
    const withMetadata = (type: string) =>
      metadata ? `AshWithMetadata<${type}, ${metadata}>` : type;
    const orNull = (type: string, isNullable: boolean) => (isNullable ? `${type}?` : type);
    if (action.type === "read") {
      const item = withMetadata(w.nameOf(resource));
      const many = contract.pagination ? `AshPage<${item}>` : `[${item}]`;
      return {
        type: result.kind === "record" ? orNull(item, result.nullable) : many,
        reader: "ashData",
      };
    }
    if (result.kind === "nothing")
      return { type: metadata, reader: metadata ? "ashMetadata" : "ashPerform" };
    const data =
      result.kind === "value"
        ? orNull(
            swiftType(w, result.type, this.#resultSite, "output"),
            comesAsNull(w, result.type, result.nullable),
          )
        : w.nameOf(resource);
    return { type: withMetadata(data), reader: metadata ? "ashDataAndMetadata" : "ashData" };
  }

  #head(
    name: string,
    parameters: MethodParameter[],
    result: string | undefined,
    prefix = "public ",
  ): string[] {
    return wrapped(
      `${prefix}func ${name}(`,
      parameters.map(parameterSource),
      `) async throws(AshError)${result ? ` -> ${result}` : ""}`,
    );
  }

  #definition(head: string[], reader: string, entries: [string, string][]): string[] {
    const request = dictionary(entries.map(([key, value]) => [this.w.sent.parameter(key), value]));
    const call = wrapped(
      `try await ${reader}(${stringLiteral(this.contract.rpc.name)}, [`,
      request,
      "])",
    );
    return [...head.slice(0, -1), `${head.at(-1)} {`, ...indented(call), "}"];
  }

  /** The method and its input, as hover shows them. */
  signature(): { method: string; input: string | undefined } {
    const parameters = this.#parameters();
    const name = this.#method(this.contract.rpc.name);
    const head = this.#head(name, parameters, this.#result().type, "");
    return {
      method: head.join("\n"),
      input: parameters.find(({ wire }) => wire === "input")?.type,
    };
  }

  write(): void {
    const { w, contract } = this;
    const { rpc, action, resource } = contract;
    const name = this.#method(rpc.name);
    // The method comes before its types, which are declared as a side effect of naming them.
    w.declare(`func ${name}`, rpc, () => {
      const parameters = this.#parameters();
      const { type, reader } = this.#result();
      const entriesOf = (some: MethodParameter[]) =>
        some.map(({ wire, value }): [string, string] => [wire, value]);
      const asked = contract.metadata.map(({ key }) => stringLiteral(key)).join(", ");
      const run = [
        ...comment(
          rpc.description ?? action.description,
          tenantLimit(w.project, w.side, resource)?.message,
        ),
        ...deprecation(
          rpc.deprecated === true ? "This action is deprecated." : rpc.deprecated || undefined,
        ),
        ...(type && ["create", "update", "destroy"].includes(action.type)
          ? ["@discardableResult"]
          : []),
        ...this.#definition(this.#head(name, parameters, type), reader, [
          ...entriesOf(parameters),
          ...(asked ? [["metadata_fields", `[${asked}]`] satisfies [string, string]] : []),
        ]),
      ];
      const checked = parameters.filter(({ wire }) => VALIDATED.includes(wire));
      const validate = () => [
        ...comment(
          `What is wrong with the input of \`${name.replaceAll("`", "")}\`, which is not run.`,
        ),
        ...this.#definition(
          this.#head(this.#method(`validate_${rpc.name}`), checked, "[AshProblem]"),
          "ashValidate",
          entriesOf(checked),
        ),
      ];
      return block("extension AshClient", [
        member(undefined, ...run),
        ...(this.#validates ? ["", member(undefined, ...validate())] : []),
      ]);
    });
  }
}
