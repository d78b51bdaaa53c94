import { isPresent, unique, uniqueBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { activeEndpoints } from "../../introspection/actions";
import { discovery, signatureTypes } from "../../introspection/discovery";
import { clientFields } from "../../introspection/fields";
import { withoutArray } from "../../introspection/shape";
import { shapeOf } from "../../introspection/traversal";
import { membership, perOwner, stableQueryBy } from "../../memo";
import type { TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { aliasOf, LTREE_ALIASES } from "../../naming/typescript/aliases";
import { exposeFix } from "../exposure/fixes/expose";
import type { Problem, Rule } from "../rule";
import { wholeSurfaceOf, type SurfaceType } from "../support/client-surface";
import { code, declaredHere } from "../support/wording";

/** TypeScript has global types with these names, so they need no declaration. */
const GLOBAL = ["File", "Function"];

/** ash_typescript declares `UUID` and its like only for types that some field or argument has directly. */
const declaredAliases = perOwner((project: Project) => {
  const aliasesFrom = stableQueryBy((name) => {
    const resource = project.resource(name);
    const types: TypeRef[] = [
      ...(resource ? clientFields(resource) : [])
        .filter((field) => field.kind === "attribute" || field.kind === "calculation")
        .flatMap((field) => (field.kind === "calculation" ? [field, ...field.arguments] : [field]))
        .map(({ type }) => type),
      ...activeEndpoints(project, "typescript", name).flatMap(({ action }) =>
        signatureTypes(action),
      ),
    ];
    const direct = types.map((type) => shapeOf(project, withoutArray(type)));
    const aliases = direct.flatMap((shape) =>
      shape.kind !== "scalar" || shape.wrappers.length > 0
        ? []
        : shape.scalar === "ltree"
          ? Object.values(LTREE_ALIASES)
          : (aliasOf(shape) ?? []),
    );
    // A declaration that cannot be read might use any alias.
    const isOpen =
      !resource || resource.gaps.length > 0 || types.some(({ kind }) => kind === "unknown");
    return isOpen ? ["*"] : unique(aliases);
  });
  return membership(() => [
    ...GLOBAL,
    ...[...discovery(project).declared.typescript()].flatMap(aliasesFrom),
  ]);
});

export const undeclaredType: Rule = {
  code: "undeclared-type",
  severity: "warning",
  yieldsToErrors: true,
  documentation: `The client that ash_typescript writes would use a type that it never declares: the schema of a resource that
only an action's result or a nested argument mentions, an alias such as \`AshDate\` that is used only inside a map,
union, NewType, aggregate or metadata, or a struct inside a union. The client that Ash Lens writes declares them all. This is not reported from ash_typescript 0.18.`,
  example: {
    resource: `attributes do\n  attribute :offer, :map, public?: true, constraints: [fields: [ends_on: [type: :date]]]\nend`,
    remedy:
      "Use the type directly somewhere, for instance on a public attribute or as an argument.",
  },

  resource(resource, project) {
    if (project.supports("manifestTypes")) return [];
    const problems = wholeSurfaceOf(project, resource.name)
      .uses.map((use) => check(project, use))
      .filter(isPresent);
    // `domainsAreComplete` comes last, since it changes with each half-typed line of any domain.
    if (problems.length === 0 || !project.domainsAreComplete()) return [];
    return uniqueBy(problems, ({ at }) => spanKey(at));
  },
};

function check(
  project: Project,
  { shape, holder, direction, place, parent }: SurfaceType,
): Problem | undefined {
  const problem = (name: string, advice: string, fixes?: Problem["fixes"]): Problem => ({
    at: holder.nameAt,
    message: `For ${code(holder.name)}, ash_typescript writes the type ${code(name)} and never declares it, so the client would not compile. ${advice}`,
    fixes,
  });

  if (shape.kind === "scalar") {
    const alias = aliasOf(shape);
    if (!alias || [alias, "*"].some(declaredAliases(project))) return undefined;
    return problem(
      alias,
      "It does once a public attribute, calculation or argument has that type directly.",
    );
  }
  if (
    shape.kind === "fields" &&
    shape.instanceOf &&
    parent?.kind === "union" &&
    direction === "output"
  )
    return problem(
      `${shape.instanceOf.name.replaceAll(".", "")}TypedStructFieldSelection`,
      "Use an embedded resource or a map for this member of the union.",
    );
  if (shape.kind !== "resource") return undefined;

  const { resource } = shape;
  const name = clientNames(project, "typescript").resourceType(resource);
  const isDeclared = discovery(project).isDeclared(resource.name);
  const related = declaredHere(resource, "The resource");
  // `unexposed-reference` reports a field that holds an unexposed resource.
  if (place === "field" && !isDeclared && !resource.embedded) return undefined;
  if (direction === "input") {
    const hasInput = (isDeclared && resource.embedded) || discovery(project).isTaken(resource.name);
    const advice = `It does once an exposed action takes ${resource.name} directly as an argument.`;
    return hasInput ? undefined : { ...problem(`${name}InputSchema`, advice), related };
  }
  if (isDeclared) return undefined;
  const advice = resource.embedded
    ? `It does once an exposed resource has a public field of type ${resource.name}.`
    : `List ${resource.name} in ${code("typescript_rpc")}.`;
  return {
    ...problem(`${name}ResourceSchema`, advice, () => [exposeFix(project, resource, false)]),
    related,
  };
}
