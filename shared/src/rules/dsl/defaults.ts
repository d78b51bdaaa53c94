import { byName } from "../../collections";
import { keyword, numberOf, showTerm, type Term } from "../../elixir/term";
import { isCastableLiteral, refusesLiteral } from "../../introspection/literals";
import type { TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { builtInName, typeSource } from "../../model/type-ref";
import type { BoundStatement } from "../../references/sites/site";
import type { Problem } from "../rule";
import { code } from "../support/wording";

/** Whether a type surely cannot cast a value. */
export function refusesValue(type: TypeRef, value: Term): boolean {
  if (type.kind === "unknown") return false;
  const name = type.kind === "named" ? builtInName(type.module) : undefined;
  if (value.kind === "map")
    return !value.struct && /^(string|integer|float|boolean|atom)$/.test(name ?? "");
  if (type.kind === "named") return refusesLiteral(name, value);
  if (!isCastableLiteral(value)) return false;
  return value.kind !== "list" || value.items.some((item) => refusesValue(type.item, item));
}

/** The bound that a number breaks. Ash applies constraints only when the default is used. */
function brokenBound(value: Term, constraints: Term | undefined): string | undefined {
  if (value.kind !== "number") return undefined;
  const [min, max] = ["min", "max"].map((name) => numberOf(keyword(constraints, name)));
  if (min !== undefined && value.value < min) return `min: ${min}`;
  return max !== undefined && value.value > max ? `max: ${max}` : undefined;
}

/** Ash casts a literal default as it compiles. */
export function defaultProblems(project: Project, { block, given }: BoundStatement): Problem[] {
  if (block.name !== "attribute" && block.name !== "argument") return [];
  const written = byName(given, "type")?.value;
  if (!written) return [];
  const defaults = given.filter(({ name }) => name === "default" || name === "update_default");
  return defaults.flatMap(({ value }): Problem[] => {
    const [type, { at }] = [project.readType(written, undefined, written.at), value];
    if (refusesValue(type, value))
      return [
        { at, message: `${code(showTerm(value))} cannot be cast to ${code(typeSource(type))}.` },
      ];
    const isBuiltIn = type.kind === "named" && builtInName(type.module);
    const bound = isBuiltIn && brokenBound(value, byName(given, "constraints")?.value);
    if (!bound) return [];
    return [
      { at, severity: "warning", message: `This default breaks the constraint ${code(bound)}.` },
    ];
  });
}
