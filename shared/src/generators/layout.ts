import { formatName, lowerFirst, upperFirst } from "../naming/formatters";
import { docComment, joinSnippets, marked, plain, type Origin, type Snippet } from "./generator";

export const INDENT = "    ";

/** Makes an identifier of only letters and digits: `due_on?` becomes `DueOn`, and `2fa` becomes `N2fa`. */
function words(name: string): string {
  const joined = formatName(name.replace(/[^\p{L}\p{Nd}]+/gu, "_"), "pascal_case").replaceAll(
    "_",
    "",
  );
  return /^\p{L}/u.test(joined) ? joined : `N${joined}`;
}

export const typeName = (name: string): string => upperFirst(words(name));
export const memberName = (name: string): string => lowerFirst(words(name));

/** Hands out names that differ from each other and from `reserved`. */
export function nameGiver(
  reserved: Iterable<string>,
  escaped: (name: string) => string,
): (wanted: string) => string {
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

export function block(head: string, members: Part[]): Snippet {
  return members.length > 0 ? lines(`${head} {`, ...members, "}") : plain(head);
}

/** A member of a type, indented once, under its description. */
export function indentedMember(
  origin: (Origin & { description?: string | undefined }) | undefined,
  text: string[],
  asComment: (text: string) => string[] = docComment,
): Snippet {
  const lineBreak = `\n${INDENT}`;
  const comment = origin?.description ? asComment(origin.description) : [];
  const before = INDENT + comment.map((line) => line + lineBreak).join("");
  const whole = plain(before + text.join(lineBreak));
  return origin ? marked(origin, whole, before.length) : whole;
}
