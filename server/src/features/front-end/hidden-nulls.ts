import { isTypedNullable, mayBeNull } from "../../../../shared/src/introspection/fields";
import { itemShape } from "../../../../shared/src/introspection/traversal";
import type { Project } from "../../../../shared/src/model/project";
import type { Subject } from "../../../../shared/src/references/symbols";

/** A warning for a value that the server may send as null or omit, though its TypeScript type forbids that. */
export function hiddenNull(project: Project, subject: Subject): string | undefined {
  if (subject.kind === "member")
    return subject.shape?.kind === "union"
      ? "Absent unless it is the member that the union holds, whatever its type says."
      : undefined;
  if (subject.kind !== "field" || !subject.resource.clients.typescript.hasExtension)
    return undefined;
  const field = subject.declared;
  if (!field.public || field.kind === "relationship") return undefined;
  if (field.kind === "aggregate")
    return mayBeNull(field) && !isTypedNullable(project, field)
      ? "Null when there are no related rows, though its TypeScript type is not nullable."
      : undefined;
  const { shape, many } = itemShape(project, field.type);
  if (shape.kind === "union")
    return "Only the member that it holds is sent. The others are absent.";
  const hasDefault = field.default !== undefined;
  return many &&
    shape.kind === "resource" &&
    field.allowNil &&
    !hasDefault &&
    !project.supports("nullableEmbeddedArrays")
    ? "Null until it is set, though its TypeScript type is an array."
    : undefined;
}
