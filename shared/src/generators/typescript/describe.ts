import type { Doc } from "prettier";
import {
  activeEndpoints,
  endpointOf,
  exposedMetadata,
  type Endpoint,
} from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import { clientFields, destinationOf, isTypedNullable } from "../../introspection/fields";
import { shapeOf } from "../../introspection/shape";
import type { Field, Resource, TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { chosenType } from "../../naming/type-overrides";
import type { Subject } from "../../references/symbols";
import { functionName, requestProperties } from "./action-functions";
import { ActionTypes } from "./action-types";
import { chunksOf } from "./chunks";
import { clientInputs, inputProperty } from "./inputs";
import { schemaEntry } from "./schemas";
import {
  arrayOf,
  docOf,
  identifier,
  member,
  objectType,
  orNull,
  ref,
  typeAlias,
  type Code,
  type Property,
} from "./syntax";
import { outputType } from "./types";
import { Writer } from "./writer";

const WIDTH = 72;

/** A type as a value of it looks once selected, without the tags that guide selection. */
function valueType(w: Writer, type: TypeRef, depth = 0): Code {
  const shape = shapeOf(w.project, type);
  if (depth > 4 || chosenType(w.project, "typescript", shape)) return outputType(w, type);
  const inner = (part: TypeRef) => valueType(w, part, depth + 1);
  switch (shape.kind) {
    case "array":
      return arrayOf(inner(shape.item));
    case "fields":
      return objectType(
        shape.fields.map((f) => ({
          key: w.names.typeField(shape, f.name),
          type: orNull(inner(f.type), f.allowNil),
        })),
      );
    case "union":
      return objectType(shape.members.map((m) => w.keyed(m.name, inner(m.type), true)));
    default:
      return outputType(w, type);
  }
}

function fieldProperty(w: Writer, resource: Resource, field: Field): Property | undefined {
  if (!clientFields(resource).includes(field) || !schemaEntry(w, field, "ResourceSchema"))
    return undefined;
  const key = w.names.field(resource, field.name);
  if (field.kind !== "relationship")
    return { key, type: orNull(valueType(w, field.type), isTypedNullable(w.project, field)) };
  const destination = destinationOf(w.project, field);
  const target = destination && w.typeOf(destination, "ResourceSchema");
  return target && { key, type: field.many ? arrayOf(target) : orNull(target, field.allowNil) };
}

function signature(w: Writer, endpoint: Endpoint): Doc {
  const types = new ActionTypes(w, endpoint);
  const input = objectType(
    w
      .ordered(clientInputs(w, endpoint), ({ name }) => name)
      .map((one) => ({ ...inputProperty(w, one), comment: [] })),
    true,
  );
  const config = requestProperties(w, types, false, true).map((property) =>
    property.key === w.names.format("input") ? { ...property, type: input } : property,
  );
  const name = functionName(w, endpoint.rpc.name, { purpose: "Action", channel: false });
  return [
    "function ",
    name,
    "(config: ",
    docOf(objectType(config, true)),
    "): ",
    docOf(ref("Promise", ref(types.name("Result")))),
  ];
}

function docFor(w: Writer, subject: Subject): Doc | undefined {
  const { project, names } = w;
  const isDeclared = ({ name }: Resource) =>
    discovery(project).mentioned.typescript().includes(name);
  const endpointFor = (resource: Resource, action: string) =>
    activeEndpoints(project, "typescript", resource.name).find(
      (endpoint) => endpoint.action.name === action,
    );

  switch (subject.kind) {
    case "resource": {
      const resource = subject.declared;
      const properties = resource.fields.map((field) => fieldProperty(w, resource, field));
      return isDeclared(resource)
        ? typeAlias(w.nameOf(resource, "ResourceSchema"), [], objectType(properties, true))
        : undefined;
    }
    case "type":
      return docOf(valueType(w, subject.type), false);
    case "field": {
      const property = isDeclared(subject.resource)
        ? fieldProperty(w, subject.resource, subject.declared)
        : undefined;
      return property && member(property);
    }
    case "member":
    case "calculation argument": {
      const { name, type, allowNil } = subject.declared;
      const shape = subject.kind === "member" ? subject.shape : undefined;
      const key = shape?.kind === "fields" ? names.typeField(shape, name) : names.format(name);
      const isUnion = shape?.kind === "union";
      return member({
        key,
        type: orNull(valueType(w, type), allowNil && !isUnion),
        optional: isUnion || subject.kind !== "member",
      });
    }
    case "argument": {
      const endpoint = endpointFor(subject.resource, subject.action.name);
      const inputs = endpoint ? clientInputs(w, endpoint) : [];
      const input = inputs.findLast(({ nameAt }) => nameAt === subject.declared.nameAt);
      return input && member(inputProperty(w, input));
    }
    case "metadata": {
      const { declared } = subject;
      const endpoint = activeEndpoints(project, "typescript", subject.resource.name).find((e) =>
        exposedMetadata(e).includes(declared),
      );
      return (
        endpoint &&
        member({
          key: names.metadata(endpoint.rpc, declared.name),
          type: valueType(w, declared.type),
          optional: declared.allowNil,
        })
      );
    }
    case "identity":
      return undefined;
    case "action": {
      const endpoint = endpointFor(subject.resource, subject.declared.name);
      return endpoint && signature(w, endpoint);
    }
    case "rpc": {
      const rpc = subject.declared;
      if (rpc.side !== "typescript") return undefined;
      if (rpc.kind === "typed_query") {
        const constant = identifier(names.typedQuery(rpc).constant);
        const declarations = chunksOf(project)
          .actions(rpc.resource)
          .flatMap((chunk) => chunk.declarations);
        return declarations.find(({ name }) => name === constant)?.text;
      }
      const endpoint = endpointOf(project, rpc);
      return endpoint && signature(w, endpoint);
    }
  }
}

export function describe(project: Project, subject: Subject): string | undefined {
  const w = new Writer(project);
  const doc = docFor(w, subject);
  return doc === undefined ? undefined : w.print(doc, WIDTH);
}
