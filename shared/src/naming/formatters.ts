import { camelize, underscore } from "../elixir/inflection";

export const FORMATTERS = ["camel_case", "pascal_case", "snake_case"] as const;
export type Formatter = (typeof FORMATTERS)[number];

export function lowerFirst(name: string): string {
  const [first = ""] = name;
  return first.toLowerCase() + name.slice(first.length);
}

export function upperFirst(name: string): string {
  const [first = ""] = name;
  return first.toUpperCase() + name.slice(first.length);
}

/** An Elixir name as it goes over the wire. */
export function formatName(name: string, formatter: Formatter): string {
  if (formatter === "snake_case") return underscore(name);
  return formatter === "pascal_case" ? camelize(name) : lowerFirst(camelize(name));
}

/** The Elixir name that the server guesses from a wire name. */
export function parseName(name: string, formatter: Formatter): string {
  return formatter === "snake_case" ? name : underscore(name);
}
