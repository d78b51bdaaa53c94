import { constantCase } from "change-case";
import { formatName, lowerFirst, upperFirst } from "../../naming/formatters";
import { docComment, joinSnippets, marked, plain, type Origin, type Snippet } from "../generator";
import { withoutKeyClashes, type Limit } from "../../contract/limits";

export const INDENT = "    ";

const KEYWORDS = new Set(
  `as break class continue do else false for fun if in interface is null object package return super
  this throw true try typealias typeof val var when while`.split(/\s+/),
);

export function stringLiteral(text: string): string {
  return JSON.stringify(text)
    .replaceAll("$", "\\$")
    .replace(/\\(.)/g, (escape, letter) => (letter === "f" ? "\\u000c" : escape));
}

/** Letters and digits only, so that no name needs more than backticks to be an identifier. */
function words(name: string): string {
  const joined = formatName(name.replace(/[^\p{L}\p{Nd}]+/gu, "_"), "pascal_case").replaceAll(
    "_",
    "",
  );
  return /^\p{L}/u.test(joined) ? joined : `N${joined}`;
}

export const typeName = (name: string): string => upperFirst(words(name));
export const memberName = (name: string): string => lowerFirst(words(name));

export function constantName(value: string): string {
  const name = constantCase(value);
  return /^\p{L}/u.test(name) ? name : `VALUE_${name}`;
}

export function escaped(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

/** Hands out names that differ from each other and from `reserved`. */
export function distinctNames(reserved: Iterable<string> = []): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
    taken.add(name);
    return escaped(name);
  };
}

export type Part = Snippet | string | false | undefined;

export function lines(...parts: Part[]): Snippet {
  return joinSnippets(
    parts.filter((part) => part !== false && part !== undefined),
    "\n",
  );
}

/** A member of a class, indented once, under its description. */
export function member(
  origin: (Origin & { description?: string | undefined }) | undefined,
  ...text: string[]
): Snippet {
  const lineBreak = `\n${INDENT}`;
  const comment = origin?.description ? docComment(origin.description) : [];
  const before = INDENT + comment.map((line) => line + lineBreak).join("");
  const whole = plain(before + text.join(lineBreak));
  return origin ? marked(origin, whole, before.length) : whole;
}

export interface Parameter {
  name: string;
  type: string;
  default?: string | undefined;
  /** The key on the wire, where the class is serialised. */
  wire?: string;
  origin?: Origin & { name?: string; description?: string | undefined };
}

export function parameterSource({ name, type, default: value }: Parameter): string {
  return `${name}: ${type}${value === undefined ? "" : ` = ${value}`}`;
}

export function propertySource(parameter: Parameter): string {
  const { wire, name } = parameter;
  const renamed = wire !== undefined && wire !== name.replaceAll("`", "");
  return `${renamed ? `@SerialName(${stringLiteral(wire)}) ` : ""}val ${parameterSource(parameter)}`;
}

/** Kotlin has no data class without properties. */
export function dataClass(
  name: string,
  parameters: Parameter[],
  { serializable = true } = {},
): Snippet {
  const annotation = serializable && "@Serializable";
  if (parameters.length === 0) return lines(annotation, `class ${name}`);
  const kept = withoutKeyClashes(parameters, ({ wire, origin }) => ({
    key: wire,
    name: origin?.name ?? "",
  }));
  const properties = parameters.map((parameter) =>
    kept.includes(parameter)
      ? member(parameter.origin, `${propertySource(parameter)},`)
      : member(undefined, `// ${parameter.name} is left out, since another property has its key.`),
  );
  return lines(annotation, `data class ${name}(`, ...properties, ")");
}

export function block(head: string, members: Part[]): Snippet {
  return members.length > 0 ? lines(`${head} {`, ...members, "}") : plain(head);
}

/** A warning at each use of something that the server cannot do. */
export function deprecation(limit: Limit | undefined): string[] {
  return limit?.isFatal ? [`@Deprecated(${stringLiteral(limit.message)})`] : [];
}
