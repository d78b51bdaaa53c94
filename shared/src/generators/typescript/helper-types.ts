import {
  clientNames,
  hasSubFields,
  LTREE_ALIASES,
  textOf,
  VECTOR_ALIAS,
  type Project,
} from "../../api/index";
import { queryHelpers } from "./nested-queries";

const ALIAS_TYPES: Partial<Record<string, string>> = {
  [VECTOR_ALIAS]: "number[]",
  File: "any",
  Function: "any",
  Money: "{ amount: string; currency: string }",
  [LTREE_ALIASES.flexible]: "string | string[]",
  [LTREE_ALIASES.array]: "string[]",
};

export function aliasDeclaration(name: string): string {
  return `export type ${name} = ${ALIAS_TYPES[name] ?? "string"};`;
}

const SUB_FIELD_SELECTIONS = "$NestedSelections<$SubFields<S>, keyof $SubFields<S>, Off>";

const SUB_FIELD_HELPERS = `
// A custom type with declared fields is selected whole, or as a map of those.
type $SubFields<S> = S extends { __subFields: infer Maps } ? Maps : {};

type $Selected<S, K extends keyof S, Detail> = K extends keyof $SubFields<S>
  ? $FieldsIn<Detail> extends ReadonlyArray<unknown>
    ? $SubFields<S>[K]
    : S[K]
  : Exclude<S[K], undefined>;
`;

/** The branch of `ConditionalPaginatedResultMixed` for a `page` that has no offset and no cursor. */
function limitAlone(project: Project, limit: string): string {
  if (!project.supports("limitAlonePages")) return "List";
  const isByKeyset =
    !project.supports("defaultPageType") ||
    textOf(project.setting("ash", "default_page_type")) === "keyset";
  return `Page extends { ${limit}: unknown }\n        ? ${isByKeyset ? "ByKeyset" : "ByOffset"}\n        : List`;
}

/** The types that infer a result from a field selection. The `$` keeps them clear of users' names. */
export function helperTypes(project: Project): string {
  const names = clientNames(project, "typescript");
  const key = (name: string) => names.format(name);
  const queries = project.supports("nestedQueries");
  const off = queries ? ", Off" : "";
  const subFields = hasSubFields(project);
  const selections = ['S["__primitiveFields"]', `$NestedSelections<S, $NestedKeys<S>${off}>`];
  return `/** A resource, map or union whose fields can be selected. */
export type TypedSchema = {
  __type: "Resource" | "TypedMap" | "Union";
  __primitiveFields: string;
};

/** One entry of a \`fields\` list: a plain field's name, or nested selections by name. */
export type UnifiedFieldSelection<S extends TypedSchema${off && ", Off = never"}> =
  ${subFields ? [...selections, SUB_FIELD_SELECTIONS].map((arm) => `| ${arm}`).join("\n  ") : selections.join(" | ")};

/** The record that comes back for a \`fields\` list. */
export type InferResult<
  S extends TypedSchema,
  Fields extends ReadonlyArray<unknown> | undefined,
> = Fields extends ReadonlyArray<infer Entry> ? $Record<S, Entry> : {};

type $NestedKeys<S extends TypedSchema> = Exclude<
  keyof S,
  S["__primitiveFields"] | keyof TypedSchema | "__array"${subFields ? ' | "__subFields"' : ""}
>;

type $NestedSelections<S, Keys extends keyof S${off}> = [Keys] extends [never]
  ? never
  : { [K in Keys]?: $SelectionFor<S[K]${off}> };

type $SelectionFor<T${off}> = T extends { __resource: infer Target }
  ? ${queries ? "$SelectionFor<Target, Off> | $Query<T, $SelectionFor<Target, Off>, Off>" : "$SelectionFor<Target>"}
  : T extends { __returnType: infer Value }
    ? $CalculationCall<T, $SelectionFor<Value${off}>>
    : T extends ReadonlyArray<infer Item>
      ? $SelectionFor<Item${off}>
      : T extends TypedSchema
        ? Array<UnifiedFieldSelection<T${off}>>
        : never;

type $CalculationCall<T, Fields> = T extends { __args: infer Args }
  ? [Fields] extends [never]
    ? { ${key("args")}: Args }
    : { ${key("args")}: Args; ${key("fields")}: Fields }
  : Fields | { ${key("fields")}: Fields };

// Sibling objects in one list are widened with each other's keys, as undefined.
type $KeysIn<Entry> = Entry extends string
  ? Entry
  : keyof {
      [K in keyof Entry as [Entry[K]] extends [undefined] ? never : K]: 0;
    };

type $DetailFor<Entry, K> = Entry extends string
  ? never
  : NonNullable<Entry[K & keyof Entry]>;

type $Record<S, Entry> = {
  [K in $KeysIn<Entry> & keyof S]: K extends Entry
    ? S[K]
    : $Value<${subFields ? "$Selected<S, K, $DetailFor<Entry, K>>" : "Exclude<S[K], undefined>"}, $DetailFor<Entry, K>>;
} & {};
${subFields ? SUB_FIELD_HELPERS : ""}
type $Value<T, Detail> = T extends { __resource: infer Target }
  ? ${queries ? "$Queried<T, Detail, $Value<Target, $FieldsIn<Detail>>>" : "$Repeated<T, $Value<Target, Detail>>"}
  : T extends { __returnType: infer Value }
    ? $Value<Value, $FieldsIn<Detail>>
    : T extends ReadonlyArray<infer Item>
      ? Array<$Value<Item, Detail>>
      : T extends TypedSchema
        ? $Repeated<T, $Record<T, $EntryOf<Detail>>>
        : T;

type $FieldsIn<Detail> = Detail extends { ${key("fields")}: infer F } ? F : Detail;

type $EntryOf<Fields> = Fields extends ReadonlyArray<infer E> ? E : never;

type $Repeated<T, Item> = T extends { __array: true }
  ? Array<Exclude<Item, null>> | Extract<Item, null>
  : Item;

${queries ? `${queryHelpers(key)}\n\n` : ""}/** A field to sort by. \`-\` is descending; doubling the sign moves nulls to the other end. */
export type SortString<Field extends string> =
  \`\${"" | "+" | "-" | "++" | "--"}\${Field}\`;

/** A list, unless \`page\` asks for a page. */
export type ConditionalPaginatedResult<Page, List, Paged> =
  ConditionalPaginatedResultMixed<Page, List, Paged, Paged>;

export type ConditionalPaginatedResultMixed<Page, List, ByOffset, ByKeyset> =
  Page extends { ${key("offset")}: unknown }
    ? ByOffset
    : Page extends { ${key("after")}: unknown } | { ${key("before")}: unknown }
      ? ByKeyset
      : ${limitAlone(project, key("limit"))};

export type AshRpcError = {
  /** What went wrong, for code to branch on: \`not_found\`, \`required\` and so on. */
  ${key("type")}: string;
  /** May hold \`%{name}\` placeholders, whose values are in \`${key("vars")}\`. */
  ${key("message")}: string;
  ${key("short_message")}: string;
  ${key("vars")}: Record<string, any>;
  /** The inputs at fault, by their client names. */
  ${key("fields")}: string[];
  /** The way to those inputs, when they are nested. */
  ${key("path")}: string[];
  ${key("details")}?: Record<string, any>;${project.supports("errorIds") ? `\n  /** Finds the error in the server's log. */\n  ${key("error_id")}?: string;` : ""}
};

export type ValidationResult =
  { ${key("success")}: true } | { ${key("success")}: false; ${key("errors")}: AshRpcError[] };

type $Call = (...args: any[]) => Promise<unknown>;

type $Outcome<F extends $Call, K extends string> = Extract<
  Awaited<ReturnType<F>>,
  Record<K, unknown>
>[K];

/** The data that a function which calls an action yields on success. */
export type SuccessDataFunc<F extends $Call> = $Outcome<F, "${key("data")}">;

/** The errors that it yields otherwise. */
export type ErrorData<F extends $Call> = $Outcome<F, "${key("errors")}">;`;
}
