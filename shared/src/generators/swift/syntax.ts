import {
  block,
  commentText,
  INDENT,
  indentedMember,
  memberName,
  nameGiver,
  withoutKeyClashes,
  type Origin,
  type Snippet,
} from "../../api/index";
import { NONISOLATED } from "./runtime/isolation";

const KEYWORDS = new Set(
  `as associatedtype await borrowing break case catch class consuming continue default defer deinit do else enum extension
  fallthrough false fileprivate for func guard if import in inout internal is let nil operator precedencegroup private
  protocol public repeat rethrows return static struct subscript super switch throw throws true try
  typealias var where while`.split(/\s+/),
);

/** Member names that stay unusable in backticks. `.none` and `.some` would be read as cases of Optional. */
const BUILT_IN_MEMBERS = [
  "self",
  "init",
  "none",
  "some",
  "rawValue",
  "hashValue",
  "allCases",
  "unrecognized",
];

export function escaped(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

/** Hands out the names of one type's members. The client's own members all start with `ash`. */
export function memberNames(...reserved: string[]): (wanted: string) => string {
  const distinct = nameGiver([], escaped);
  const isTaken = (name: string) =>
    [...BUILT_IN_MEMBERS, ...reserved].includes(name) || /^ash[A-Z]/.test(name);
  return (wanted) => {
    const name = memberName(wanted);
    return distinct(isTaken(name) ? `${name}_` : name);
  };
}

export function stringLiteral(text: string): string {
  const safe = text
    .replace(/["\\]/g, "\\$&")
    .replace(/[\p{Cc}\u2028\u2029]/gu, (char) => `\\u{${char.charCodeAt(0).toString(16)}}`);
  return `"${safe}"`;
}

export function comment(...paragraphs: (string | false | undefined)[]): string[] {
  return paragraphs
    .flatMap((text) => (text ? commentText(text.trim()).split("\n") : []))
    .map((line) => `/// ${line}`.trimEnd());
}

export const member = (origin: SwiftProperty["origin"], ...text: string[]) =>
  indentedMember(origin, text, comment);

export const indented = (text: string[]) => text.map((line) => INDENT + line);

/** A member with a body in braces, such as a method or a nested enum. */
export const bracedMember = (head: string, body: string[]) =>
  member(undefined, `${head} {`, ...indented(body), "}");

/** The attribute that makes the compiler warn at each use. */
export function deprecation(message: string | undefined): string[] {
  return message === undefined
    ? []
    : [`@available(*, deprecated, message: ${stringLiteral(message)})`];
}

export interface SwiftProperty {
  name: string;
  type: string;
  /** The default value of the parameter in an initializer or a function. */
  default?: string | undefined;
  /** The JSON key. */
  wire: string;
  origin?: Origin & { name?: string; description?: string | undefined };
}

export function parameterSource({
  name,
  type,
  default: value,
}: Omit<SwiftProperty, "wire">): string {
  return `${name}: ${type}${value === undefined ? "" : ` = ${value}`}`;
}

/** A list in brackets, on one line if it is short. */
export function wrapped(open: string, items: string[], close: string): string[] {
  const line = open + items.join(", ") + close;
  if (line.length <= 96 || items.length === 0) return [line];
  return [
    open,
    ...indented(items.map((item, index) => (index < items.length - 1 ? `${item},` : item))),
    close,
  ];
}

/** The entries of a dictionary literal. */
export function dictionary(entries: [key: string, value: string][]): string[] {
  return entries.length > 0
    ? entries.map(([key, value]) => `${stringLiteral(key)}: ${value}`)
    : [":"];
}

export const propertySource = ({ name, type }: Pick<SwiftProperty, "name" | "type">) =>
  `var ${name}: ${type}`;

/** A struct as hover shows it. */
export function outline(name: string, properties: SwiftProperty[]): string {
  return [`struct ${name} {`, ...indented(properties.map(propertySource)), "}"].join("\n");
}

export function codableStruct(name: string, all: SwiftProperty[]): Snippet {
  const properties = withoutKeyClashes(all, ({ wire, origin }) => ({
    key: wire,
    name: origin?.name ?? "",
  }));
  const isRenamed = ({ name, wire }: SwiftProperty) => wire !== name.replaceAll("`", "");
  const initializer = [
    ...wrapped("public init(", properties.map(parameterSource), ") {"),
    ...indented(properties.map(({ name }) => `self.${name} = ${name}`)),
    "}",
  ];
  const keys = properties.map(
    (one) => `case ${one.name}${isRenamed(one) ? ` = ${stringLiteral(one.wire)}` : ""}`,
  );
  return block(`public struct ${name}: AshModel, ${NONISOLATED}`, [
    ...all.map((one) =>
      properties.includes(one)
        ? member(one.origin, `public ${propertySource(one)}`)
        : member(undefined, `// ${one.name} is left out, since another property has its key.`),
    ),
    all.length > 0 && "",
    member(undefined, ...initializer),
    ...(properties.some(isRenamed)
      ? ["", bracedMember("private enum CodingKeys: String, CodingKey", keys)]
      : []),
  ]);
}

export const PART_MEMBERS = [
  "public let ashValue: AshValue",
  "public init(ashValue: AshValue) { self.ashValue = ashValue }",
];

/** A struct whose static members each build one part of a request. */
export function requestPart(name: string, protocol: string, members: Snippet[]): Snippet {
  return block(`public struct ${name}: ${protocol}`, [
    ...members,
    members.length > 0 && "",
    member(undefined, ...PART_MEMBERS),
  ]);
}
