import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { isIdentifier, isPresent, isReservedTypeName, isReservedWord } from "../../api/index";

const {
  align,
  conditionalGroup,
  group,
  hardline,
  ifBreak,
  indent,
  indentIfBreak,
  join,
  line,
  softline,
} = builders;

/** A type or expression. Its `form` decides how the code around it is laid out, as in Prettier. */
export type Code =
  | { form: "word" | "name" | "generic" | "object" | "array" | "other"; doc: Doc }
  | { form: "union"; arms: Code[] };

export interface Property {
  key: string;
  type: Code;
  optional?: boolean;
  comment?: string[];
  /** Adds the member's mark for the source map. */
  wrap?: (doc: Doc) => Doc;
}

export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16)}`,
  );
}

export function propertyKey(key: string): string {
  return isIdentifier(key) ? key : stringLiteral(key);
}

/** Makes a name valid, so that the client still parses while a rule reports the name. */
export function identifier(name: string, isType = false): string {
  const safe = isIdentifier(name)
    ? name
    : name.replace(/[^\p{ID_Continue}$]|^(?=\P{ID_Start})|^$/gu, "_");
  return (isType ? isReservedTypeName(safe) : isReservedWord(safe)) ? `${safe}_` : safe;
}

/** A keyword such as `string`, or code that the user configured. */
export const word = (text: string): Code => ({ form: "word", doc: text });
export const other = (doc: Doc): Code => ({ form: "other", doc });
export const literal = (text: string): Code => other(stringLiteral(text));
const NULL = word("null");

export function ref(name: string, ...args: Code[]): Code {
  const [only] = args;
  if (!only) return { form: "name", doc: name };
  const hugs =
    args.length === 1 &&
    (only.form === "union" ? isHugged(only.arms) : ["word", "name", "object"].includes(only.form));
  const docs = args.map((arg) => docOf(arg, false));
  const list = hugs ? docs : group([indent([softline, join([",", line], docs)]), softline]);
  return { form: "generic", doc: [name, group(["<", list, ">"])] };
}

export const arrayOf = (item: Code): Code => ref("Array", item);

export function union(...parts: (Code | false | undefined)[]): Code {
  const arms = parts
    .filter(isPresent)
    .flatMap((part) => (part.form === "union" ? part.arms : part));
  return arms.length > 1 ? { form: "union", arms } : (arms[0] ?? word("never"));
}

export const orNull = (type: Code, nullable: boolean): Code => union(type, nullable && NULL);
export const literals = (values: string[]): Code => union(...values.map(literal));

export function intersection(left: Code, right: Code): Code {
  const inline = left.form === "object" || right.form === "object";
  return other(
    group(
      inline
        ? [docOf(left), " & ", docOf(right)]
        : [docOf(left), indent([" &", line, docOf(right)])],
    ),
  );
}

function isHugged(arms: Code[]): boolean {
  const others = arms.filter((arm) => arm !== NULL);
  return others.length === 1 && ["object", "name", "generic"].includes(others[0]?.form ?? "");
}

/** `indented` is for a union after `:` or `=`, which moves to lines of its own when it breaks. */
export function docOf(code: Code, indented = true): Doc {
  if (code.form !== "union") return code.doc;
  const docs = code.arms.map((arm) => docOf(arm));
  if (isHugged(code.arms)) return join(" | ", docs);
  const aligned = docs.map((doc) => align(2, doc));
  const arms = group([ifBreak("| "), join([line, "| "], aligned)]);
  return indented ? group(indent([softline, arms])) : arms;
}

/** The `@deprecated` line of a documentation comment. */
export const deprecatedTag = (reason: string | boolean | undefined) =>
  reason && `@deprecated ${reason === true ? "" : reason}`;

export function withComment(comment: string[] | undefined, doc: Doc): Doc {
  return comment?.length ? [...comment.map((text) => [text, hardline]), doc] : doc;
}

export function member({ key, type, optional }: Property): Doc {
  return [propertyKey(key), optional ? "?: " : ": ", docOf(type)];
}

/** A member with its comment and its mark. */
function memberLines(property: Property): Doc {
  const doc = member(property);
  return withComment(property.comment, property.wrap?.(doc) ?? group(doc));
}

function braces(properties: Property[], separator: string, expanded: boolean): Code {
  if (properties.length === 0) return { form: "object", doc: "{}" };
  const members = properties.map(memberLines);
  const doc = group(
    ["{", indent([line, join([separator, line], members)]), ifBreak(separator), line, "}"],
    { shouldBreak: expanded },
  );
  return { form: "object", doc };
}

export const objectType = (properties: (Property | false | undefined)[], expanded = false): Code =>
  braces(properties.filter(isPresent), ";", expanded);

export const objectValue = (properties: Property[], expanded = false): Code =>
  braces(properties, ",", expanded);

/** Items on one line if they fit, and otherwise one a line with a trailing comma. */
function commaList(open: string, items: Doc[], close: string): Doc {
  const comma = items.length > 0 ? ifBreak(",") : "";
  return group([open, indent([softline, join([",", line], items)]), comma, softline, close]);
}

export function brackets(items: Code[]): Code {
  const docs = items.map((item) => docOf(item, false));
  return { form: "array", doc: commaList("[", docs, "]") };
}

export function parenthesized(items: Doc[]): Doc {
  return items.length === 0 ? "()" : commaList("(", items, ")");
}

/** The arguments of a call. A last argument that is an object or array keeps its opening bracket on the line. */
export function callArguments(args: Code[]): Doc {
  const docs = args.map((arg) => docOf(arg));
  const last = args.at(-1);
  if (last?.form !== "object" && last?.form !== "array") return parenthesized(docs);
  const hugged = (tail: Doc) => ["(", join(", ", [...docs.slice(0, -1), tail]), ")"];
  const broken = group(docOf(last), { shouldBreak: true });
  return conditionalGroup([hugged(docOf(last)), hugged(broken), parenthesized(docs)]);
}

function typeParameters(parameters: Doc[]): Doc {
  return parameters.length === 0 ? "" : commaList("<", parameters, ">");
}

/** Keeps the value on the operator's line, unless even its start does not fit there. */
function after(operator: "=" | "extends", value: Doc): Doc {
  const id = Symbol(operator);
  return [` ${operator}`, group(indent(line), { id }), indentIfBreak(value, { groupId: id })];
}

export const typeParameter = (name: string, constraint: Code, fallback?: string): Doc =>
  group([name, after("extends", docOf(constraint)), fallback ? after("=", fallback) : ""]);

export const constDeclaration = (name: string, value: Doc): Doc => [
  "const ",
  name,
  after("=", value),
  ";",
];

export function typeAlias(name: string, type: Code, parameters: Doc[] = []): Doc {
  const head = ["type ", name, typeParameters(parameters)];
  if (type.form === "union" && !isHugged(type.arms))
    return group([head, " = ", group(docOf(type)), ";"]);
  return group([group(head), after("=", docOf(type)), ";"]);
}

const bodyOf = (statements: Doc[]): Doc => [
  " {",
  indent([hardline, join(hardline, statements)]),
  hardline,
  "}",
];

/** `head` is all that comes before the parameters, such as `async function load`. */
export function functionDeclaration(head: Doc, parameters: Doc[], returns: Code, body: Doc[]): Doc {
  return [head, group([parenthesized(parameters), ": ", docOf(returns)]), bodyOf(body)];
}

/** Users' text, made safe to stand inside a template literal. */
export function templateText(text: string): string {
  return stringLiteral(text)
    .slice(1, -1)
    .replace(/`|\$(?=\{|$)/g, "\\$&");
}

export function asyncFunction(
  name: string,
  parameters: Doc[],
  config: Code,
  returns: Code | undefined,
  body: Doc[],
): Doc {
  const parameter = ["config: ", docOf(config)];
  const list =
    config.form === "object"
      ? ["(", parameter, ")"]
      : ["(", indent([softline, parameter]), ifBreak(","), softline, ")"];
  const signature = group([list, returns ? [": ", docOf(returns)] : ""]);
  return ["async function ", name, typeParameters(parameters), signature, bodyOf(body)];
}
