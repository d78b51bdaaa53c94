import type { Doc } from "prettier";
import {
  activeChannels,
  activeRoutes,
  byName,
  chosenType,
  clientFields,
  contractsAbout,
  destinationOf,
  discovery,
  isTypedNullable,
  keyedMembers,
  payloadName,
  typeTree,
  type Contract,
  type Field,
  type Project,
  type Resource,
  type Subject,
  type TypeRef,
} from "../../api/index";
import { functionName, requestProperties } from "./action-functions";
import { ActionTypes } from "./action-types";
import { declarationsIn } from "./chunk";
import { chunksOf } from "./chunks";
import { inputProperties, inputProperty } from "./inputs";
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
import { inputType, outputType } from "./types";
import { Writer } from "./writer";
import { payloadType } from "./channels";
import { routeInputs } from "./routes";

const WIDTH = 72;
/** Types below this depth are shown as the client declares them. */
const PLAIN_DEPTH = 4;

/** The type of a selected value, without the tags that guide selection. */
function valueType(w: Writer, type: TypeRef, node = typeTree(w.project, type)): Code {
  const { shape } = node;
  if (node.depth > PLAIN_DEPTH || chosenType(w.project, "typescript", shape))
    return outputType(w, type);
  const inner = (part: TypeRef) => valueType(w, part, node.into(part));
  switch (shape.kind) {
    case "array":
      return arrayOf(inner(shape.item));
    case "fields":
      return objectType(
        keyedMembers(w.names, shape).map(({ key, declared: { type, allowNil } }) => ({
          key,
          type: orNull(inner(type), allowNil),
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

function signature(w: Writer, contract: Contract): Doc {
  const types = new ActionTypes(w, contract);
  const properties = inputProperties(w, contract).map((one) => ({ ...one, comment: [] }));
  const input = objectType(properties, true);
  const config = requestProperties(w, types, false, true).map((property) =>
    property.key === w.names.format("input") ? { ...property, type: input } : property,
  );
  const name = functionName(w, contract.rpc.name, { purpose: "Action", channel: false });
  const result = ref("Promise", ref(types.name("Result")));
  return [`function ${name}(config: `, docOf(objectType(config, true)), "): ", docOf(result)];
}

function docFor(w: Writer, subject: Subject): Doc | undefined {
  const { project, names } = w;
  const isDeclared = ({ name }: Resource) =>
    discovery(project).mentioned.typescript().includes(name);
  const contracts = contractsAbout(project, "typescript", subject);
  const [first] = contracts;

  switch (subject.kind) {
    case "resource": {
      const resource = subject.declared;
      const properties = resource.fields.map((field) => fieldProperty(w, resource, field));
      return isDeclared(resource)
        ? typeAlias(w.nameOf(resource, "ResourceSchema"), objectType(properties, true))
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
      const key = names.member(shape, name);
      const isUnion = shape?.kind === "union";
      return member({
        key,
        type: orNull(valueType(w, type), allowNil && !isUnion),
        optional: isUnion || subject.kind !== "member",
      });
    }
    case "argument": {
      const input = first?.inputs.findLast(({ declared }) => declared === subject.declared);
      return input && member(inputProperty(w, input));
    }
    case "metadata": {
      const { declared } = subject;
      const key = contracts
        .flatMap(({ metadata }) => metadata)
        .find((one) => one.declared === declared)?.key;
      return key && member({ key, type: valueType(w, declared.type), optional: declared.allowNil });
    }
    case "identity":
      return undefined;
    case "event": {
      const { declared } = subject;
      const isHeard = activeChannels(project).some(({ events }) =>
        events.some(({ publication }) => publication === declared),
      );
      return isHeard
        ? typeAlias(identifier(payloadName(declared.name), true), payloadType(w, declared.payload))
        : undefined;
    }
    case "route": {
      const chunks = chunksOf(project)
        .routes()
        .filter(({ route }) => route === subject.declared);
      const heads = declarationsIn(chunks).map(({ text }) =>
        text.slice(text.search(/^export /m) + "export ".length).replace(/ \{\n {2}return [^]*/, ""),
      );
      return heads.length > 0 ? heads.join("\n") : undefined;
    }
    case "route argument": {
      const { declared, route } = subject;
      const [contract] = activeRoutes(project).filter((one) => one.route === route);
      const key = names.format(declared.name);
      const input = contract && routeInputs(w, contract).find((one) => one.key === key);
      return contract && member(input ?? { key, type: inputType(w, declared.type) });
    }
    case "action":
      return first && signature(w, first);
    case "rpc": {
      const rpc = subject.declared;
      if (rpc.kind !== "typed_query") return first && signature(w, first);
      if (rpc.side !== "typescript") return undefined;
      const constant = identifier(names.typedQuery(rpc).constant);
      return byName(declarationsIn(chunksOf(project).actions(rpc.resource)), constant)?.text;
    }
  }
}

export function describe(project: Project, subject: Subject): string | undefined {
  const w = new Writer(project);
  const doc = docFor(w, subject);
  return doc === undefined ? undefined : w.print(doc, WIDTH);
}
