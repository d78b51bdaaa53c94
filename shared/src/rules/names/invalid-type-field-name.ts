import {
  clientFields,
  isAttribute,
  isValueField,
  verifiedFields,
} from "../../introspection/fields";
import {
  membersIn,
  membersOf,
  plainScalar,
  withoutArray,
  type Member,
  type Shape,
} from "../../introspection/shape";
import { shapeOf, TypeNode, typeTree } from "../../introspection/traversal";
import type {
  Declared,
  Resource,
  Typed,
  TypeDefinition,
  TypeRef,
  ValueField,
} from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { LIBRARIES, SIDES } from "../../sides/index";
import { withExtension } from "../exposure/fixes/extension";
import type { Problem, Related, Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code, whyInvalid } from "../support/wording";
import { fieldNameRemedies } from "./fixes/field-name";
import { memberNameRemedies, type MemberHolder } from "./fixes/member-name";
import { refusedKeys, refusedName } from "./refused-keys";

export const invalidTypeFieldName: Rule = {
  code: "invalid-type-field-name",
  severity: "error",
  documentation: `A field of a map, keyword list, tuple or struct has a question mark, or an underscore before a
digit, in its name. The real verifiers look in two places, and so does this rule: inline constraints of
a public attribute or calculation (TypeScript only; not through arrays or NewTypes), and the whole type
of each public argument and result of an exposed action. Only a module can map such a field, with
\`typescript_field_names/0\` or, for Kotlin, \`interop_field_names/0\`. From ash_typescript 0.20, every field and union member that reaches the client is checked.
From ash_kotlin_multiplatform 0.2, so are the members of a union attribute.`,
  example: {
    resource: `attributes do\n  attribute :size, :map do\n    public? true\n    constraints fields: [side_1: [type: :integer]]\n  end\nend`,
  },

  resource: (resource, project) => [
    ...inlineOfTypescript(project, resource),
    ...SIDES.filter(
      (side) =>
        resource.clients[side].hasExtension && project.library(side).checks.judgesUnionMembers,
    ).flatMap((side) => unionProblems(project, resource, clientNames(project, side))),
  ],

  domain: (domain, project) =>
    SIDES.filter(
      (side) =>
        project.supports("signatureChecks", side) && !project.supports("clientNameChecks", side),
    ).flatMap((side) => {
      const names = clientNames(project, side);
      return endpointsIn(project, domain, side).flatMap(({ rpc, action }) => {
        const check = (type: TypeRef, holder: string, user: Declared, kind: string) =>
          new SignatureCheck(project, names, [
            usedBy(user, kind),
            { at: rpc.nameAt, message: `${code(rpc.name)} exposes it here.` },
          ]).problemsIn({ name: holder, type });
        const ofResult =
          action.returns && check(action.returns, `${action.name}_result`, action, "action");
        return action.arguments
          .flatMap((a) => (a.public ? check(a.type, a.name, a, "argument") : []))
          .concat(ofResult ?? []);
      });
    }),
};

function inlineOfTypescript(project: Project, resource: Resource): Problem[] {
  if (project.supports("clientNameChecks")) return refusedKeys(project, resource, "member");
  if (!resource.clients.typescript.hasExtension) return [];
  const names = clientNames(project, "typescript");
  return clientFields(resource)
    .filter(isValueField)
    .filter(({ kind, type }) => kind !== "aggregate" && !plainScalar(type))
    .flatMap((field) => inlineProblems(project, field, names));
}

/** The members of a union that is written on an attribute, and the fields of those that are maps. */
function unionProblems(project: Project, resource: Resource, names: ClientNames): Problem[] {
  return clientFields(resource)
    .filter(isAttribute)
    .flatMap((field) => {
      const union = typeTree(project, field.type);
      if (union.shape.kind !== "union") return [];
      const maps = union.parts.filter(
        ({ shape }) => shape.kind === "fields" && shape.container === "map",
      );
      return [union, ...maps].flatMap((node) => memberProblems(project, field, node, names));
    });
}

function usedBy({ name, nameAt }: Declared, kind: string): Related {
  return { at: nameAt, message: `It is part of the type of ${kind} ${code(name)}.` };
}

function memberProblem(
  project: Project,
  within: MemberHolder,
  member: Member,
  names: ClientNames,
  related: Related[],
): Problem[] {
  const { shape } = within;
  const mapping = shape.kind === "union" ? undefined : names.typeFieldMapping(shape);
  const refused = refusedName(mapping, member.name, names.side);
  if (!refused || within.type.fromDump) return [];
  const { entry, effective } = refused;

  const noun =
    shape.kind === "union"
      ? "Union member"
      : `The ${"container" in shape ? shape.container : "type"}'s field`;
  const subject = entry
    ? `The name that ${code(member.name)} is mapped to`
    : `${noun} ${code(member.name)}`;
  const { advice, fixes } = memberNameRemedies(project, within, member, names);
  const message = `${whyInvalid(subject, effective, names)} ${advice}`;
  return [{ at: member.nameAt, message, related, fixes }];
}

/** The members that the verifier finds in inline constraints. It enters no array, struct or NewType. */
function inlineMembers({ shape }: TypeNode): readonly Member[] {
  const isStruct = shape.kind === "fields" && shape.container === "struct";
  return shape.wrappers.length > 0 || isStruct ? [] : membersIn(shape);
}

function inlineProblems(project: Project, field: ValueField, names: ClientNames): Problem[] {
  const nodes = typeTree(project, field.type).walk((node) =>
    inlineMembers(node).length > 0 ? node.parts : [],
  );
  return [...nodes].flatMap((node) => memberProblems(project, field, node, names));
}

function memberProblems(
  project: Project,
  field: ValueField,
  node: TypeNode,
  names: ClientNames,
): Problem[] {
  const { type, shape, member: { name: holder } = field } = node;
  const members = inlineMembers(node);
  return members.flatMap((member) =>
    memberProblem(project, { type, shape, members, holder }, member, names, [
      usedBy(field, field.kind),
    ]),
  );
}

/** The module that lists the fields of a custom type, or of a struct with `instance_of`. */
function moduleBehind(shape: Shape): TypeDefinition | undefined {
  if (shape.kind === "custom") return shape.definition;
  return "instanceOf" in shape ? shape.instanceOf : undefined;
}

/** Walks the type of an argument or result as the verifiers of both libraries do. */
class SignatureCheck {
  /** The name of the field or argument that each node is the type of. */
  readonly #holders = new Map<TypeNode, string>();

  constructor(
    private readonly project: Project,
    private readonly names: ClientNames,
    private readonly related: Related[],
  ) {}

  problemsIn(signature: Pick<Typed, "name" | "type">): Problem[] {
    const nodes = this.#enter(signature).distinct(
      (node) => this.#held(node.shape).map((one) => this.#enter(one, node)),
      ({ shape }) =>
        (shape.wrappers[0] ?? (shape.kind === "resource" ? shape.resource : moduleBehind(shape)))
          ?.name,
    );
    return nodes.flatMap((node) => {
      const { type, shape } = node;
      if (shape.kind === "resource") return this.#resource(shape.resource);
      const members = this.#checkedMembers(shape);
      const within = { type, shape, members, holder: this.#holders.get(node) ?? signature.name };
      return members.flatMap((member) =>
        memberProblem(this.project, within, member, this.names, this.related),
      );
    });
  }

  /** The verifiers unwrap one level of `{:array, …}`, and no more. */
  #enter({ name, type }: Pick<Typed, "name" | "type">, from?: TypeNode): TypeNode {
    const item = withoutArray(type);
    const node = from?.into(item) ?? typeTree(this.project, item);
    this.#holders.set(node, name);
    return node;
  }

  #held(shape: Shape): Typed[] {
    if (shape.kind === "union") return shape.members;
    if (shape.kind !== "resource") return this.#checkedMembers(shape);
    return verifiedFields(shape.resource, this.names.side, this.project)
      .filter(isValueField)
      .filter(({ kind }) => kind !== "aggregate");
  }

  /** With `instance_of`, the verifiers read the fields of that module, and not the `fields` constraint. */
  #checkedMembers(shape: Shape): Member[] {
    const module = moduleBehind(shape);
    if (!module) return shape.kind === "fields" ? shape.fields : [];
    if (module.listedFields) return membersOf(this.project, module.listedFields);
    const own = module.subtype && shapeOf(this.project, module.subtype);
    return own?.kind === "fields" ? own.fields : [];
  }

  #resource(resource: Resource): Problem[] {
    const { project, names } = this;
    const { hasExtension, fieldNames } = resource.clients[names.side];
    return verifiedFields(resource, names.side, project).flatMap((field) => {
      const refused = refusedName(fieldNames, field.name, names.side);
      if (!refused) return [];
      const { entry, effective } = refused;
      // With the extension, `invalid-field-name` already reports a field that is not mapped.
      if (hasExtension && (!entry || LIBRARIES[names.side].checks.judgesMappedNames)) return [];

      const { newName, pairs, map, rename } = fieldNameRemedies(project, resource, [field], names);
      const advice = entry
        ? `Map it to ${code(pairs[0]?.[1] ?? "")} instead.`
        : `Add the ${LIBRARIES[names.side].resourceExtension} extension and map it in ${code("field_names")}, or rename it to ${code(newName)}.`;
      const subject = entry
        ? `The name that ${code(field.name)} is mapped to`
        : `${code(field.name)} of ${resource.name}`;
      const message = `${whyInvalid(subject, effective, names, names.field(resource, field.name))} ${advice}`;
      const fixes = () =>
        entry ? [map()] : [withExtension(project, resource, names.side, map()), rename()];
      return [{ at: field.nameAt, message, related: this.related, fixes }];
    });
  }
}
