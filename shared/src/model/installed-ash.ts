import { underscore } from "../elixir/inflection";
import { query, queryBy } from "../memo";

const BUILT_IN_FILES = [
  ...["change", "validation", "preparation", "calculation"].map(
    (family) => `resource/${family}/builtins.ex`,
  ),
  "policy/check/built_in_checks.ex",
];

const namesIn = (text: string | undefined, pattern: RegExp) =>
  [...(text ?? "").matchAll(pattern)].map(([, name = ""]) => name);

/** The text of a list that a module attribute holds, such as `@functions [ … ]`. */
const attributeList = (text: string | undefined, name: string) =>
  new RegExp(`^  @${name} +\\[([^]*?)^ {2,}\\]`, "m").exec(text ?? "")?.[1];

/**
 * The built-ins, types, functions and constraints in Ash's source in `deps/`, which no DSL page describes. A list is
 * `undefined` if the source is absent or has another layout. The files are long, so they are searched and not parsed.
 */
export class InstalledAsh {
  /** `read` takes a path below `lib/ash`. */
  constructor(private readonly read: (file: string) => string | undefined) {}

  readonly builtIns = query(() => {
    const texts = BUILT_IN_FILES.map((file) => this.read(file));
    if (texts.includes(undefined)) return undefined;
    return texts.flatMap((text) => namesIn(text, /^ {2}def(?:macro|delegate)? ([\w?!]+)/gm));
  });

  readonly types = query(() => {
    const list = ["type/registry.ex", "type/type.ex"]
      .map((file) => attributeList(this.read(file), "builtin_short_names"))
      .find((text) => text);
    return list === undefined ? undefined : namesIn(list, /(\w+):/g);
  });

  readonly functions = query(() => {
    const list = attributeList(this.read("filter/filter.ex"), "functions");
    if (list === undefined) return undefined;
    return namesIn(list, /(\w+)(?:,|\s*$)/g).map((module) => {
      const text = this.read(`query/function/${underscore(module)}.ex`);
      return (
        namesIn(text, /use Ash\.Query\.Function,\s+name: :([\w?!]+)/g)[0] ?? underscore(module)
      );
    });
  });

  /** The constraints of a type, by its short name. A variant such as `utc_datetime` has those of `datetime`. */
  readonly constraints = queryBy((type) => {
    const base = type.replace(/^utc_|_usec$/g, "");
    const text = this.read(`type/${base}.ex`);
    return text === undefined ? undefined : namesIn(text, /^ {4,6}([\w?]+): \[/gm);
  });
}
