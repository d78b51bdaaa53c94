import { expandAlias } from "../elixir/aliases";
import { childrenOf, type Node } from "../elixir/syntax";
import { showTerm } from "../elixir/term";
import type { FindModule } from "./expanded-module";
import type { Resource } from "./model";
import { FIELD_SECTIONS } from "./read-fields";

/**
 * Tells which field names the unread parts of a resource could have declared. This keeps an old
 * dump from bringing back a deleted field: a transformer whose source is at hand can add only
 * names that it or the resource spells out, unless it builds names at compile time.
 */
export function possibleAdditions(resource: Resource, find: FindModule): (name: string) => boolean {
  if (resource.gaps.some(({ extension }) => !extension || !find(extension))) return () => true;
  if (resource.gaps.length === 0) return () => false;

  const spelled = new Set<string>();
  const visited = new Set<string>();
  const patterns: RegExp[] = [];

  function visitModule(name: string): void {
    const module = visited.has(name) || name === resource.name ? undefined : find(name);
    visited.add(name);
    if (!module) return;
    const { aliases } = module.expansion;
    const visit = (node: Node): void => {
      if (node.kind === "atom") spelled.add(node.name);
      if (node.kind === "alias") visitModule(expandAlias(node.name, aliases));
      if (node.kind === "interpolation" && node.into === "atom")
        patterns.push(patternOf(node.parts));
      if (node.kind === "call" && /^to_(existing_)?atom$/.test(node.name)) patterns.push(/^/);
      childrenOf(node).forEach(visit);
    };
    module.syntax.body.forEach(visit);
  }
  for (const { extension } of resource.gaps) if (extension) visitModule(extension);

  const ownSections = resource.sections.filter(
    ({ name }) => spelled.has(name) && !ASH_SECTIONS.includes(name),
  );
  const collect = ({ args, body }: (typeof ownSections)[number]): void => {
    for (const arg of args)
      for (const [word] of showTerm(arg).matchAll(/[\w?]+/g)) spelled.add(word);
    body.forEach(collect);
  };
  ownSections.forEach(collect);

  // A `belongs_to` brings its key along.
  return (name) =>
    [name, name.replace(/_id$/, "")].some((n) => spelled.has(n) || patterns.some((p) => p.test(n)));
}

const ASH_SECTIONS = [...FIELD_SECTIONS, "actions", "identities"];

function patternOf(parts: Node[]): RegExp {
  const pieces = parts.map((part) =>
    part.kind === "string" ? part.value.replace(/\W/g, "\\$&") : ".*",
  );
  return new RegExp(`^${pieces.join("")}$`);
}
