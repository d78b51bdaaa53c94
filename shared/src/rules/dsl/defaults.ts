import { byName } from "../../collections";
import { isNil, showTerm } from "../../elixir/term";
import { refusesLiteral } from "../../introspection/literals";
import type { Project } from "../../model/project";
import { builtInName, typeSource } from "../../model/type-ref";
import type { BoundStatement } from "../../references/sites/site";
import type { Problem } from "../rule";
import { code } from "../support/wording";

/** Ash casts a literal default as it compiles. */
export function defaultProblems(project: Project, bound: BoundStatement): Problem[] {
  return ["default", "update_default"].flatMap((option) => castProblems(project, bound, option));
}

function castProblems(
  project: Project,
  { block, given }: BoundStatement,
  option: string,
): Problem[] {
  const [value, written] = [byName(given, option)?.value, byName(given, "type")?.value];
  if (!value || !written || !/^(attribute|argument)$/.test(block.name) || isNil(value)) return [];
  if (!["atom", "string", "number", "list"].includes(value.kind)) return [];
  // An empty string casts to nil.
  if (value.kind === "string" && value.value.trim() === "") return [];
  const type = project.readType(written, undefined, written.at);
  const name = type.kind === "named" ? builtInName(type.module) : undefined;
  return (type.kind === "array" ? value.kind !== "list" : refusesLiteral(name, value))
    ? [
        {
          at: value.at,
          message: `${code(showTerm(value))} cannot be cast to ${code(typeSource(type))}.`,
        },
      ]
    : [];
}
