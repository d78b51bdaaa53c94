import { textOf } from "../../elixir/term";
import { clientFields, isValueField } from "../../introspection/fields";
import { membersOf, shapeOf, type Member, type Shape } from "../../introspection/shape";
import type { Declared, Resource, TypeRef } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { isInvalidName } from "../../naming/validity";
import { LIBRARIES, SIDES } from "../../sides/index";
import { withExtension } from "../exposure/fixes/extension";
import type { Problem, Related, Rule } from "../rule";
import { endpointsIn } from "../support/exposures";
import { code, whyInvalid } from "../support/wording";
import { fieldNameRemedies } from "./fixes/field-name";
import { memberNameRemedies, type MemberHolder } from "./fixes/member-name";
import { refusedKeys } from "./refused-keys";

export const invalidTypeFieldName: Rule = {
  code: "invalid-type-field-name",
  severity: "error",
  documentation: `A field of a map, keyword list, tuple or struct has a question mark, or an underscore before a
digit, in its name. The real verifiers look in two places, and so does this rule: inline constraints of
a public attribute or calculation (TypeScript only; not through arrays or NewTypes), and the whole type
of each public argument and result of an exposed action. Only a module can map such a field, with
\`typescript_field_names/0\` or, for Kotlin, \`interop_field_names/0\`. From ash_typescript 0.20, every field and union member that reaches the client is checked.`,
  example: {
    resource: `attributes do\n  attribute :size, :map do\n    public? true\n    constraints fields: [side_1: [type: :integer]]\n  end\nend`,
  },

  resource(resource, project) {
    if (project.supports("clientNameChecks")) return refusedKeys(project, resource, "member");
    if (!resource.clients.typescript.hasExtension) return [];
    const names = clientNames(project, "typescript");
    return clientFields(resource)
      .filter(isValueField)
      .filter(({ kind }) => kind !== "aggregate")
      .flatMap((field) =>
        inlineProblems(project, field.type, field.name, names, () => [usedBy(field, field.kind)]),
      );
  },

  domain: (domain, project) =>
    SIDES.filter(
      (side) =>
        project.supports("signatureChecks", side) && !project.supports("clientNameChecks", side),
    ).flatMap((side) => {
      const names = clientNames(project, side);
      return endpointsIn(project, domain, side).flatMap(({ rpc, action }) => {
        const check = (type: TypeRef, holder: string, user: Declared, kind: string) =>
          new SignatureCheck(project, names, () => [
            usedBy(user, kind),
            { at: rpc.nameAt, message: `${code(rpc.name)} exposes it here.` },
          ]).type(type, holder);
        const ofResult =
          action.returns && check(action.returns, `${action.name}_result`, action, "action");
        return action.arguments
          .flatMap((a) => (a.public ? check(a.type, a.name, a, "argument") : []))
          .concat(ofResult ?? []);
      });
    }),
};

function usedBy({ name, nameAt }: Declared, kind: string): Related {
  return { at: nameAt, message: `It is part of the type of ${kind} ${code(name)}.` };
}

function memberProblem(
  project: Project,
  within: MemberHolder,
  member: Member,
  names: ClientNames,
  related: () => Related[],
): Problem[] {
  const { shape } = within;
  const mapping = shape.kind === "union" ? undefined : names.typeFieldMapping(shape);
  const entry = mappedEntry(mapping, member.name);
  const effective = entry ? textOf(entry.value) : member.name;
  if (mapping?.gap || !effective || !isInvalidName(effective) || within.type.fromDump) return [];

  const noun =
    shape.kind === "union"
      ? "Union member"
      : `The ${"container" in shape ? shape.container : "type"}'s field`;
  const subject = entry
    ? `The name that ${code(member.name)} is mapped to`
    : `${noun} ${code(member.name)}`;
  const { advice, fixes } = memberNameRemedies(project, within, member, names);
  return [
    {
      at: member.nameAt,
      message: `${whyInvalid(subject, effective, names)} ${advice}`,
      related: related(),
      fixes,
    },
  ];
}

function inlineProblems(
  project: Project,
  type: TypeRef,
  holder: string,
  names: ClientNames,
  related: () => Related[],
): Problem[] {
  const shape = shapeOf(project, type);
  const isChecked =
    shape.wrappers.length === 0 &&
    (shape.kind === "union" || (shape.kind === "fields" && shape.container !== "struct"));
  if (!isChecked) return [];
  const members = shape.kind === "union" ? shape.members : shape.fields;
  return members.flatMap((member) => [
    ...memberProblem(project, { type, shape, members, holder }, member, names, related),
    ...inlineProblems(project, member.type, member.name, names, related),
  ]);
}

/** Walks the type of an argument or result as the verifiers of both libraries do. */
class SignatureCheck {
  readonly #visited = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly names: ClientNames,
    private readonly related: () => Related[],
  ) {}

  #firstVisit(module: string | undefined): boolean {
    return module === undefined || this.#visited.size < this.#visited.add(module).size;
  }

  type(given: TypeRef, holder: string): Problem[] {
    const type = given.kind === "array" ? given.item : given;
    const shape = shapeOf(this.project, type);
    if (!this.#firstVisit(shape.wrappers[0]?.name)) return [];
    if (shape.kind === "union")
      return shape.members.flatMap((member) => this.type(member.type, member.name));
    if (shape.kind === "resource")
      return this.#firstVisit(shape.resource.name) ? this.#resource(shape.resource) : [];

    const members = this.#checkedMembers(shape);
    return members.flatMap((member) => [
      ...memberProblem(
        this.project,
        { type, shape, members, holder },
        member,
        this.names,
        this.related,
      ),
      ...this.type(member.type, member.name),
    ]);
  }

  /** With `instance_of`, it is that module's own list of fields that counts. */
  #checkedMembers(shape: Shape): Member[] {
    const module =
      shape.kind === "custom"
        ? shape.definition
        : "instanceOf" in shape
          ? shape.instanceOf
          : undefined;
    if (!module) return shape.kind === "fields" ? shape.fields : [];
    if (!this.#firstVisit(`fields of ${module.name}`)) return [];
    if (module.listedFields) return membersOf(this.project, module.listedFields);
    const own = module.subtype && shapeOf(this.project, module.subtype);
    return own?.kind === "fields" ? own.fields : [];
  }

  #resource(resource: Resource): Problem[] {
    const { project, names } = this;
    const { hasExtension, fieldNames } = resource.clients[names.side];
    const fields =
      names.side === "kotlin"
        ? resource.fields.filter((field) => field.public)
        : clientFields(resource);
    return fields.flatMap((field) => {
      const nested =
        field.kind === "attribute" || field.kind === "calculation"
          ? this.type(field.type, field.name)
          : [];
      const entry = mappedEntry(fieldNames, field.name);
      const effective = entry ? textOf(entry.value) : field.name;
      // With the extension, `invalid-field-name` already reports what is not mapped.
      const reportedThere = hasExtension && (!entry || names.side === "kotlin");
      if (reportedThere || fieldNames.gap || !effective || !isInvalidName(effective)) return nested;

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
      return [{ at: field.nameAt, message, related: this.related(), fixes }, ...nested];
    });
  }
}
