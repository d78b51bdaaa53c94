/** Reads the values and record types of a web API, under the names that the API gives to fields. */
import { allows } from "../../contract/operators";
import { clientFields, destinationOf, isAttribute, mayBeNull } from "../../introspection/fields";
import { membersIn, type Shape } from "../../introspection/shape";
import type { Argument, Calculation, Field, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { outputPart, queryUsePart, TypeReader, type ApiPart } from "../parts";
import type { ResourceSection } from "./web-api";

export abstract class RecordReader {
  readonly reached = new Set<Resource>();
  protected readonly types: TypeReader;

  constructor(protected readonly project: Project) {
    this.types = new TypeReader(project, {
      members: (shape) =>
        shape.kind === "resource"
          ? this.shownFields(shape.resource)
              .filter(isAttribute)
              .map((declared) => ({ declared, key: this.fieldKey(shape.resource, declared.name) }))
          : membersIn(shape).map((declared) => ({ declared, key: declared.name })),
      resourceType: (resource) => (resource.embedded ? undefined : this.reach(resource)),
      enumForm: (shape) => this.enumForm?.(shape),
    });
  }

  protected enumForm?(shape: Shape): string | undefined;
  protected abstract section(resource: Resource): ResourceSection;
  protected abstract typeName(resource: Resource): string | undefined;
  protected abstract fieldKey(resource: Resource, name: string): string;
  protected abstract calculationArgument(
    resource: Resource,
    calculation: Calculation,
    argument: Argument,
  ): ApiPart;
  abstract typeOf(resource: Resource): ApiPart | undefined;

  /** Marks a resource as reachable by clients, and returns the name of its type. */
  protected reach(resource: Resource): string | undefined {
    this.reached.add(resource);
    return this.typeName(resource);
  }

  protected shownFields(resource: Resource): Field[] {
    const section = this.section(resource);
    return clientFields(resource).filter(({ name }) => section.shows(name));
  }

  /** A relationship is left out if its destination has no type in this API. */
  protected field(resource: Resource, field: Field): ApiPart | undefined {
    const key = this.fieldKey(resource, field.name);
    const section = this.section(resource);
    const uses = (["filter", "sort"] as const)
      .filter((use) => allows(field, `${use}able?`) && section.flag(`derive_${use}?`))
      .filter((use) => section.lists(`${use}able_fields`, field.name, true))
      .map((use) => queryUsePart(field, use));
    const nullable = mayBeNull(field);
    if (field.kind === "relationship") {
      const to = destinationOf(this.project, field);
      const type = to && this.typeName(to);
      if (to && type === undefined && !this.section(to).isUnread) return undefined;
      const form = type && (field.many ? `list of ${type}` : type);
      return { ...outputPart(field, "field", form, key), nullable, parts: uses };
    }
    const part = this.types.typed(field, key, "field", "output");
    const args =
      field.kind === "calculation"
        ? field.arguments.map((argument) => this.calculationArgument(resource, field, argument))
        : [];
    return { ...part, nullable, parts: [...part.parts, ...args, ...uses] };
  }

  protected type(resource: Resource, parts: ApiPart[]): ApiPart | undefined {
    const key = this.typeName(resource);
    if (key === undefined) return undefined;
    const form = this.section(resource).isUnread ? undefined : "resource";
    const incomplete = resource.gaps.length > 0;
    return { ...outputPart(resource, "type", form, key), parts, incomplete };
  }
}
