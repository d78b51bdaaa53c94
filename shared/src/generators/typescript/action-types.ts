import type { Doc } from "prettier";
import { selectableReturn, type Contract } from "../../api/index";
import { pageResults } from "./pages";
import { schemaFor } from "./restrictions";
import {
  arrayOf,
  intersection,
  literals,
  objectType,
  orNull,
  other,
  ref,
  stringLiteral,
  typeAlias,
  typeParameter,
  union,
  word,
  type Code,
} from "./syntax";
import { outputType, wholeType } from "./types";
import type { Writer } from "./writer";

const FIELDS = ref("Fields");
const METADATA_FIELDS = ref("MetadataFields");

/** The types of one RPC action, and the type parameters that tie its result to a call. */
export class ActionTypes {
  readonly hasMetadata: boolean;
  /** Whether the result is a list or a page depending on the call's `page`, which the types must follow. */
  readonly pagesOnRequest: boolean;
  readonly selects: boolean;

  constructor(
    private readonly w: Writer,
    readonly contract: Contract,
  ) {
    this.hasMetadata = contract.metadata.length > 0;
    this.pagesOnRequest = contract.pagination?.required === false;
    this.selects = contract.fields !== "none";
  }

  name(suffix: string, prefix = ""): string {
    return this.w.nameOfRpc(this.contract.rpc, suffix, prefix);
  }

  get isRead(): boolean {
    return this.contract.action.type === "read";
  }

  /** The type parameters of the result and of the functions, except for the page. */
  parameters(allowsNoFields = !this.isRead, noneByDefault = allowsNoFields): Doc[] {
    const fields = union(ref(this.name("Fields")), allowsNoFields && word("undefined"));
    const metadata = ref("ReadonlyArray", other(`keyof ${this.name("Metadata")}`));
    return [
      ...(this.selects
        ? [typeParameter("Fields", fields, noneByDefault ? "undefined" : undefined)]
        : []),
      ...(this.hasMetadata ? [typeParameter("MetadataFields", metadata, "[]")] : []),
    ];
  }

  arguments(fields: Code = FIELDS): Code[] {
    return [...(this.selects ? [fields] : []), ...(this.hasMetadata ? [METADATA_FIELDS] : [])];
  }

  get pageIndex(): string {
    return `[${stringLiteral(this.w.names.format("page"))}]`;
  }

  /** Declares a result type. It also gets the parameter `Page` if `page` decides its form. */
  #declareGeneric(name: string, parameters: Doc[], type: Code): void {
    const page = typeParameter("Page", other(this.name("Config") + this.pageIndex), "undefined");
    const all = this.pagesOnRequest ? [...parameters, page] : parameters;
    this.w.declare(name, "type", this.contract.rpc, typeAlias(name, type, all));
  }

  get #pickedMetadata(): Code {
    return ref("Pick", ref(this.name("Metadata")), other("MetadataFields[number]"));
  }

  write(): void {
    const { w, contract } = this;
    const { rpc } = contract;
    if (this.hasMetadata) {
      const properties = contract.metadata.map(({ key, declared }) =>
        w.documented(declared, key, wholeType(w, declared.type, "value"), declared.allowNil),
      );
      w.declareType(this.name("Metadata"), objectType(properties, true), rpc);
    }

    const inferred = this.name("Result", "Infer");
    const destroys = contract.action.type === "destroy";
    const allowsNoFields = !this.isRead || this.pagesOnRequest;
    if (!destroys || this.hasMetadata) {
      this.#declareGeneric(inferred, this.parameters(allowsNoFields, false), this.#data());
    }

    const dataArguments = this.isRead
      ? [...this.arguments(), ...(this.pagesOnRequest ? [ref("Page")] : [])]
      : this.selects
        ? [FIELDS]
        : [];
    const success = objectType([
      w.keyed("success", word("true")),
      w.keyed("data", destroys ? objectType([]) : ref(inferred, ...dataArguments)),
      this.hasMetadata && !this.isRead && w.keyed("metadata", this.#pickedMetadata),
    ]);
    const failure = objectType([
      w.keyed("success", word("false")),
      w.keyed("errors", arrayOf(w.shared("AshRpcError"))),
    ]);
    this.#declareGeneric(this.name("Result"), this.parameters(), union(success, failure));
  }

  /** Declares the `Fields` type, and returns the type of a record selected by it. */
  #record(schema: Code): Code {
    const { w } = this;
    const { enableFilter, enableSort } = this.contract.rpc;
    const turnedOff = [
      ...(enableFilter ? [] : ["__filterInput"]),
      ...(enableSort ? [] : ["__sortField"]),
    ];
    const restricts = turnedOff.length > 0 && w.project.supports("nestedQueries");
    const entry = w.shared(
      "UnifiedFieldSelection",
      schema,
      ...(restricts ? [literals(turnedOff)] : []),
    );
    w.declareType(this.name("Fields"), arrayOf(entry), this.contract.rpc);
    return w.shared("InferResult", schema, FIELDS);
  }

  #data(): Code {
    const { w, contract } = this;
    const { pagination, result } = contract;
    if (contract.action.type === "action") return this.#returned();
    if (!this.selects) return objectType([]);
    const selected = this.#record(schemaFor(w, contract));
    if (!this.isRead) return selected;

    const record = this.hasMetadata ? intersection(selected, this.#pickedMetadata) : selected;
    if (result.kind === "record") return orNull(record, result.nullable);
    if (!pagination) return arrayOf(record);
    const pages = pageResults(w, pagination, arrayOf(record));
    if (pagination.required) return union(...pages);
    return w.shared(
      pages.length > 1 ? "ConditionalPaginatedResultMixed" : "ConditionalPaginatedResult",
      ref("Page"),
      arrayOf(record),
      ...pages,
    );
  }

  #returned(): Code {
    const { w } = this;
    const { action } = this.contract;
    const { returns } = action;
    if (!returns) return objectType([]);
    const selectable = selectableReturn(w.project, action);
    if (!selectable) return outputType(w, returns);
    // ash_typescript ignores `untyped_map_type` here.
    const item =
      selectable.kind === "unconstrained_map"
        ? ref("Record", word("string"), word("any"))
        : this.#record(outputType(w, selectable.item));
    return selectable.many ? arrayOf(item) : item;
  }
}
