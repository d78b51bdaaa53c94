import type { Bound } from "../dsl/binding";
import type { Span } from "../elixir/span";
import type { Atom } from "../elixir/syntax";
import type { KeywordEntry, Term, Unknown } from "../elixir/term";
import type { Side } from "../sides/index";

/** The origin of a field, action, argument or event that the source does not spell out. */
export type Cause =
  | { kind: "timestamps" | "defaults" | "get_by" | "action name" | "dump" }
  | { kind: RelationshipKind; relationship: string }
  | { kind: "extension"; module: string };

export interface Declared {
  name: string;
  nameAt: Span;
  /** The whole statement. An implied key such as `author_id` has that of its `belongs_to`. */
  at: Span;
  description?: string | undefined;
  /** Set for a declaration that the source implies and does not spell out. */
  cause?: Cause | undefined;
  /** The cause as text to show, such as `belongs_to :owner`. Code branches on `cause`. */
  addedBy?: string | undefined;
  /** Every option but `name` and `type`. Use `optionOf` to read an option that the model has no member for. */
  written?: KeywordEntry[];
}

/** A type as a declaration names it. `introspection/shape` says what it amounts to. */
export type TypeRef = { at: Span; fromDump?: boolean } & (
  | { kind: "named"; module: string; constraints: Term | undefined }
  | { kind: "array"; item: TypeRef; constraints: Term | undefined }
  | { kind: "unknown"; reason: string }
);

export interface Typed extends Declared {
  type: TypeRef;
  allowNil: boolean;
  default?: Term | undefined;
}

export interface Argument extends Typed {
  public: boolean;
}

export interface Attribute extends Argument {
  kind: "attribute";
  primaryKey: boolean;
  writable: boolean;
  generated: boolean;
  /** The column, when it is not named after the attribute. */
  source: string | undefined;
  updateDefault?: Term | undefined;
}

export interface Calculation extends Argument {
  kind: "calculation";
  arguments: Argument[];
  /** `field?: false` keeps a calculation off the record, and so out of the TypeScript client. */
  isField: boolean;
  implementation: Term | undefined;
  /** The source declares an attribute, and an extension such as AshCloak replaces it by this. */
  writtenAsAttribute?: boolean;
}

export interface Aggregate extends Argument {
  kind: "aggregate";
  function: string;
  /** Relationship names, or empty when `unrelated` names the resource instead. */
  path: Atom[];
  unrelated: string | undefined;
  field: Atom | undefined;
}

export type RelationshipKind = "belongs_to" | "has_one" | "has_many" | "many_to_many";

export interface Relationship extends Declared {
  kind: "relationship";
  relation: RelationshipKind;
  many: boolean;
  public: boolean;
  allowNil: boolean;
  destination: string | undefined;
  sourceAttribute: string;
  destinationAttribute: string;
  through: string | undefined;
  readAction: Atom | undefined;
}

export type ValueField = Attribute | Calculation | Aggregate;
export type Field = ValueField | Relationship;

export interface Pagination {
  offset: boolean;
  keyset: boolean;
  required: boolean;
  countable: boolean;
  countsByDefault?: boolean;
  defaultLimit: number | undefined;
  maxPageSize: number | undefined;
}

/** One step of an action: a `change`, `validate`, `prepare` or `filter`. */
export interface Step {
  kind: "change" | "validate" | "prepare" | "filter" | "pipe_through";
  does: Term;
  /** `where`, `on`, `message` and their like. */
  options: Term;
}

export type ActionType = "read" | "create" | "update" | "destroy" | "action";

export interface Action extends Declared {
  type: ActionType;
  public: boolean;
  primary: boolean;
  get: boolean;
  /** Fields that a read filters by, each through an argument of the same name. */
  getBy: string[];
  arguments: Argument[];
  metadata: Typed[];
  accept: string[];
  requireAttributes: string[];
  allowNilInput: string[];
  pagination: Pagination | undefined;
  returns: TypeRef | undefined;
  allowNil: boolean;
  /** A destroy that is an update underneath. */
  soft: boolean;
  steps: Step[];
}

export interface Identity extends Declared {
  keys: string[];
}

/** A keyword list from Elixir names to client names. */
export interface Mapping {
  entries: KeywordEntry[];
  /** Where the list is written, if it is. */
  at?: Span | undefined;
  /** Set when part of the list is unknown, so any name might be mapped. */
  gap: Unknown | undefined;
}

/** A resource's `typescript` or `kotlin_multiplatform` section. */
export interface ClientSection {
  hasExtension: boolean;
  at: Span | undefined;
  typeName: Term | undefined;
  fieldNames: Mapping;
  /** From an action's name to the mapping of that action's arguments. */
  argumentNames: Mapping;
}

/** A module that is written in a Spark DSL, together with its fragments. */
export interface DslModule extends Declared {
  /** The line with `use Ash.Resource` or `use Ash.Domain`, or with the wrapper that expands to it. */
  useAt: Span;
  extensions: string[];
  /** The module and its fragments. Code outside them, such as a wrapper's, is shared with others. */
  ownCode: Span[];
  /** The sections, bound to the schema, with obvious typos in their words corrected. */
  sections: Bound[];
  /** Unread parts that may declare more fields or actions. Rules about absent names then stay silent. */
  gaps: Unknown[];
}

export interface Resource extends DslModule {
  domain: string | undefined;
  dataLayer: string | undefined;
  embedded: boolean;
  fields: Field[];
  actions: Action[];
  identities: Identity[];
  multitenancy: { strategy: string; attribute: string | undefined; global: boolean } | undefined;
  clients: Record<Side, ClientSection>;
}

/** The members that `rpc_action` and `typed_query` have in common. */
export interface Exposure extends Declared {
  side: Side;
  domain: string;
  resource: string;
  action: Atom;
  /** Every option as written, for rules that point at one. */
  options: KeywordEntry[];
}

export interface RpcAction extends Exposure {
  kind: "rpc_action";
  namespace: string | undefined;
  deprecated: string | boolean;
  see: Atom[];
  readAction: Atom | undefined;
  showMetadata: Atom[] | "all";
  metadataNames: Mapping;
  get: boolean;
  getBy: Atom[];
  notFoundError: boolean | undefined;
  /** Absent when the default, the primary key, applies. */
  identities: Atom[] | undefined;
  enableFilter: boolean;
  enableSort: boolean;
  allowedLoads: Term | undefined;
  deniedLoads: Term | undefined;
}

export interface TypedQuery extends Exposure {
  kind: "typed_query";
  resultTypeName: string | undefined;
  fieldsConstName: string | undefined;
  fields: Term | undefined;
}

/** A `resource` block of `typescript_rpc` or `kotlin_rpc`. Its name is the resource's. */
export interface ExposedResource extends Declared {
  side: Side;
  domain: string;
  actions: RpcAction[];
  queries: TypedQuery[];
}

export interface Domain extends DslModule {
  resources: string[];
  exposed: Record<Side, ExposedResource[]>;
}

/** A module that is used as a type, or as the `instance_of` of one. */
export interface TypeDefinition extends Declared {
  form: "new-type" | "enum" | "custom" | "plain";
  subtype: TypeRef | undefined;
  values: Term | undefined;
  /** From `composite_types/1` or `typed_struct_fields/0`, in the form of a `fields` constraint. */
  listedFields: Term | undefined;
  isComposite?: boolean;
  /** The function that overrides how an enum or NewType casts input, such as `match`. */
  ownCast?: string | undefined;
  /** The result of `storage_type/1`. */
  storage?: Term | undefined;
  /** The callbacks for client libraries that the module defines, such as `typescript_type_name/0`. */
  callbacks?: Partial<Record<string, { at: Span; result: Term }>>;
  /** From the manifest module's `custom_types`, or from those callbacks. */
  alias?: Term | undefined;
  base?: TypeRef | undefined;
  schemas?: Partial<Record<string, Term>> | undefined;
  clients: Record<Side, { fieldNames: Mapping | undefined; typeName: Term | undefined }>;
}
