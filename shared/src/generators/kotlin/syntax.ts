import { constantCase } from "change-case";
import {
  indentedMember,
  lines,
  nameGiver,
  withoutKeyClashes,
  type Limit,
  type Origin,
  type Snippet,
} from "../../api/index";

const KEYWORDS = new Set(
  `as break class continue do else false for fun if in interface is null object package return super
  this throw true try typealias typeof val var when while`.split(/\s+/),
);

export function stringLiteral(text: string): string {
  return JSON.stringify(text)
    .replaceAll("$", "\\$")
    .replace(/\\(.)/g, (escape, letter) => (letter === "f" ? "\\u000c" : escape));
}

export function constantName(value: string): string {
  const name = constantCase(value);
  return /^\p{L}/u.test(name) ? name : `VALUE_${name}`;
}

export function escaped(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

export const distinctNames = (reserved: string[] = []) => nameGiver(reserved, escaped);

export const member = (origin: KotlinParameter["origin"], ...text: string[]) =>
  indentedMember(origin, text);

export interface KotlinParameter {
  name: string;
  type: string;
  default?: string | undefined;
  /** The JSON key, if the class is serialised. */
  wire?: string;
  origin?: Origin & { name?: string; description?: string | undefined };
}

export function parameterSource({ name, type, default: value }: KotlinParameter): string {
  return `${name}: ${type}${value === undefined ? "" : ` = ${value}`}`;
}

export function propertySource(parameter: KotlinParameter): string {
  const { wire, name } = parameter;
  const renamed = wire !== undefined && wire !== name.replaceAll("`", "");
  return `${renamed ? `@SerialName(${stringLiteral(wire)}) ` : ""}val ${parameterSource(parameter)}`;
}

/** Without parameters the result is a plain class, since a data class needs a property. */
export function dataClass(
  name: string,
  parameters: KotlinParameter[],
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

/** The annotation that warns at each use of a feature that the server lacks. */
export function deprecation(limit: Limit | undefined): string[] {
  return limit?.isFatal ? [`@Deprecated(${stringLiteral(limit.message)})`] : [];
}
