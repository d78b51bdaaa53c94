import { activeEndpoints, isExposed } from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import { clientFields, isValueField } from "../../introspection/fields";
import { withoutArray } from "../../introspection/shape";
import { itemShape } from "../../introspection/traversal";
import type { Action, Declared, Resource, TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { builtInName, typeSource } from "../../model/type-ref";
import { typeOverride } from "../../naming/type-overrides";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";

export const ungeneratedType: Rule = {
  code: "ungenerated-type",
  severity: "error",
  before: "manifestTypes",
  sparesOurClient: true,
  documentation: `Before ash_typescript 0.18, codegen raises on a public field or argument that is a \`:term\`, a \`:vector\`
or an array of arrays, and on an action that returns a plain struct. The client that Ash Lens writes has types for them.`,
  example: {
    resource: `attributes do\n  attribute :extra, :term, public?: true\nend`,
    remedy: "Wrap the type in a NewType, give the struct its `fields`, or upgrade to 0.18.",
  },

  resource(resource, project) {
    const actions = activeEndpoints(project, "typescript", resource.name).map(
      ({ action }) => action,
    );
    const inSignatures = actions.flatMap((action) => [
      ...action.arguments
        .filter((one) => one.public)
        .flatMap((one) => unsupported(project, one, one.type)),
      ...(action.returns
        ? [
            ...unsupported(project, action, withoutArray(action.returns)),
            ...plainStruct(project, action, action.returns),
          ]
        : []),
    ]);
    const inFields = typedParts(resource).flatMap((one) => unsupported(project, one, one.type));
    // `isRead` comes last, since it reads every exposed resource.
    return [...inSignatures, ...(inFields.length > 0 && isRead(project, resource) ? inFields : [])];
  },
};

function isRead(project: Project, { name, embedded }: Resource): boolean {
  return embedded ? discovery(project).isScanned(name) : isExposed(project, "typescript", name);
}

function typedParts(resource: Resource) {
  return clientFields(resource)
    .filter(isValueField)
    .filter((field) => field.kind !== "aggregate" || field.function === "first")
    .flatMap((field) => (field.kind === "calculation" ? [field, ...field.arguments] : [field]));
}

function unsupported(project: Project, holder: Declared, type: TypeRef): Problem[] {
  const item = withoutArray(type);
  if (item.kind === "unknown" || type.fromDump) return [];
  if (item.kind === "named") {
    const isOverridden = typeOverride(project, "typescript", [item.module]) !== undefined;
    if (isOverridden || !["term", "vector"].includes(builtInName(item.module) ?? "")) return [];
  }
  const what = item.kind === "array" ? "an array of arrays" : code(typeSource(item));
  const message = `ash_typescript ${project.version().number} has no type for ${what}, so its codegen fails on ${code(holder.name)}. A NewType around it works.`;
  return [{ at: holder.nameAt, message }];
}

function plainStruct(project: Project, action: Action, returns: TypeRef): Problem[] {
  const { shape } = itemShape(project, returns);
  const struct =
    shape.kind === "untyped" && shape.wrappers.length === 0 ? shape.instanceOf : undefined;
  if (struct?.form !== "plain" || struct.listedFields) return [];
  const message = `${code(action.name)} returns the plain struct ${struct.name}, on which the codegen of ash_typescript ${project.version().number} fails. Give the constraints ${code("fields")}.`;
  return [{ at: action.nameAt, message }];
}
