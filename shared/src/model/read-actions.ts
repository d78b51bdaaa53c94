import { byName, unique, compact } from "../collections";
import type { Bound } from "../dsl/binding";
import type { Atom } from "../elixir/syntax";
import {
  asUnknown,
  atom,
  atomsOf,
  entryOf,
  gapIn,
  itemsOf,
  unknown,
  type Term,
} from "../elixir/term";
import type { Action, ActionType, Field, Pagination } from "./model";
import { impliedStatement, nameOption, Options } from "./options";
import { implied } from "./cause";
import { readArgument, type ReadContext } from "./read-fields";
import { readSteps } from "./steps";

const ACTION_TYPES: readonly string[] = ["read", "create", "update", "destroy", "action"];
const SECTION_OPTIONS = ["defaults", "default_accept"];

/** An action before the resource's fields are complete, which its inputs depend on. */
export interface DraftAction extends Omit<Action, "accept" | "getBy"> {
  accept: string[] | undefined;
  getBy: Atom[];
}

export function readAction(statement: Bound, context: ReadContext): DraftAction[] {
  if (!ACTION_TYPES.includes(statement.name)) {
    if (!SECTION_OPTIONS.includes(statement.name))
      context.gaps.push(
        unknown(`\`${statement.name}\` is not part of Ash's \`actions\` section`, statement.at),
      );
    return [];
  }
  const type = statement.name as ActionType;
  const options = new Options(statement, context.gaps);
  const declared = options.declared();
  if (!declared) return [];
  const returns = options.term("returns");
  const typed = (entity: string) =>
    options.nested(entity).flatMap((one) => readArgument(one, context, true));
  const getBy = options.atoms("get_by");
  return [
    {
      type,
      ...declared,
      public: options.flag("public?", true),
      primary: options.flag("primary?", false),
      get: options.flag("get?", false) || getBy.length > 0,
      getBy,
      soft: options.flag("soft?", false),
      steps: compact(readSteps(statement.body)),
      arguments: typed("argument"),
      metadata: compact(typed("metadata")),
      accept: options.term("accept") && options.names("accept"),
      requireAttributes: options.names("require_attributes"),
      allowNilInput: options.names("allow_nil_input"),
      pagination: options.nested("pagination").map(readPagination).at(-1),
      returns: returns && context.readType(returns, options.term("constraints"), declared.nameAt),
      allowNil: options.flag("allow_nil?", false),
    },
  ];
}

function readPagination(options: Options): Pagination | undefined {
  const [offset, keyset] = [options.flag("offset?", false), options.flag("keyset?", false)];
  if (!offset && !keyset) return undefined;
  return {
    offset,
    keyset,
    required: options.flag("required?", true),
    countable: options.flag("countable", true),
    countsByDefault: options.atom("countable")?.name === "by_default",
    defaultLimit: options.number("default_limit"),
    maxPageSize: options.number("max_page_size") ?? 250,
  };
}

/** The actions that `defaults` stands for. Embedded resources get all four unless they say otherwise. */
export function defaultActions(
  section: Options,
  written: DraftAction[],
  resource: { embedded: boolean; canCount: boolean },
  context: ReadContext,
): DraftAction[] {
  const at = section.statement.nameAt;
  const implicit = resource.embedded ? ["create", "read", "update", "destroy"] : [];
  const listed = section.known("defaults");
  const entries = listed ? itemsOf(listed) : implicit.map((name) => atom(name, at));

  return entries.flatMap((entry) => {
    const { key, value } = entryOf(entry) ?? { key: entry, value: undefined };
    if (key.kind !== "atom" || byName(written, key.name)) return [];
    const statement = impliedStatement(key.name, [nameOption(key)], { nameAt: key.at, at: key.at });
    const gap = gapIn(value);
    if (gap) context.gaps.push(asUnknown(gap));
    const accept: Term | undefined =
      value ?? (listed ? section.term("default_accept") : atom("*", at));
    return readAction(statement, context).map((action) => ({
      ...implied({ kind: "defaults" }),
      ...action,
      primary: !written.some(({ type, primary }) => primary && type === action.type),
      accept: action.type === "destroy" ? [] : atomsOf(accept).map(({ name }) => name),
      pagination:
        action.type === "read"
          ? {
              offset: true,
              keyset: true,
              required: false,
              countable: resource.canCount,
              defaultLimit: undefined,
              maxPageSize: 250,
            }
          : undefined,
    }));
  });
}

/** Settles an action's accept list, and adds the arguments that `get_by` implies. */
export function finishAction(draft: DraftAction, fields: Field[], defaultAccept: string[]): Action {
  const { getBy, accept } = draft;
  const keys = getBy.flatMap(({ name, at }) => {
    const field = byName(fields, name);
    if (!field || field.kind === "relationship" || byName(draft.arguments, name)) return [];
    const type =
      field.type.kind === "named" ? { ...field.type, constraints: undefined } : field.type;
    return [
      { name, nameAt: at, at, type, allowNil: false, public: true, ...implied({ kind: "get_by" }) },
    ];
  });

  const takesAttributes = draft.type === "create" || draft.type === "update" || draft.soft;
  const writable = () =>
    fields.filter((field) => field.kind === "attribute" && field.public && field.writable);
  const listed = takesAttributes ? (accept ?? defaultAccept) : [];
  const accepted = listed.flatMap((name) =>
    name === "*" ? writable().map((field) => field.name) : name,
  );
  return {
    ...draft,
    getBy: getBy.map(({ name }) => name),
    arguments: compact([...keys, ...draft.arguments]),
    accept: compact(unique(accepted).filter((name) => !byName(draft.arguments, name))),
  };
}
