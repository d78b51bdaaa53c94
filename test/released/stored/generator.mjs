// A whole generator, for Python: a TypedDict for each resource and a function for each RPC action.
import {
  activeEndpoints,
  clientFields,
  clientNames,
  destinationOf,
  discovery,
  endpointPath,
  joinSnippets,
  marked,
  mayBeNull,
  plain,
  shapeOf,
  SIGNATURE,
} from "ash-lens";

const SCALARS = { integer: "int", float: "float", boolean: "bool", term: "Any", money: "dict" };

/** Every name from the source goes in a string, where it cannot be taken for code. */
const quoted = JSON.stringify;
const identifier = (name) => name.replace(/\W|^(?=\d)/g, "_");

function writerFor(project) {
  const side = project.exposedResourceNames.typescript().length > 0 ? "typescript" : "kotlin";
  const names = clientNames(project, side);
  const declared = discovery(project).mentioned[side]();
  const className = (resource) => `${identifier(names.resourceType(resource))}Record`;
  const reference = (resource) =>
    declared.includes(resource?.name) ? quoted(className(resource)) : "dict";
  const unknowns = new Set();

  function typeOf(type) {
    const shape = shapeOf(project, type);
    if (shape.kind === "scalar") return SCALARS[shape.scalar] ?? "str";
    if (shape.kind === "enum")
      return `Literal[${shape.values.map((value) => quoted(value)).join(", ")}]`;
    if (shape.kind === "array") return `list[${typeOf(shape.item)}]`;
    if (shape.kind === "resource") return reference(shape.resource);
    if (shape.kind !== "unknown" && shape.kind !== "custom") return "dict";
    unknowns.add(type);
    return "Any";
  }

  function entry(resource, field) {
    const one =
      field.kind === "relationship" ? reference(destinationOf(project, field)) : typeOf(field.type);
    const type = field.many ? `list[${one}]` : mayBeNull(field) ? `Optional[${one}]` : one;
    return `${quoted(names.field(resource, field.name))}: ${type}`;
  }

  function record(resource) {
    const entries = clientFields(resource).map((field) =>
      marked(field, plain(`    ${entry(resource, field)},`)),
    );
    const name = className(resource);
    return marked(
      resource,
      joinSnippets([`${name} = TypedDict(${quoted(name)}, {`, ...entries, "}, total=False)"], "\n"),
    );
  }

  function action({ rpc }) {
    const call = `_post(url + ${quoted(endpointPath(project, side, "run"))}, {"action": ${quoted(rpc.name)}, **request})`;
    return marked(
      rpc,
      plain(
        `def rpc_${identifier(rpc.name)}(url: str, **request: Any) -> dict:\n    return ${call}`,
      ),
    );
  }

  const parts = () => [
    ...declared.map((name) => record(project.resource(name))),
    ...project.exposedResourceNames[side]().flatMap((name) =>
      activeEndpoints(project, side, name).map(action),
    ),
  ];
  return { parts, entry, unknowns };
}

const HEAD = `# ${SIGNATURE}.
import json
from typing import Any, Literal, Optional, TypedDict
from urllib.request import Request, urlopen

def _post(url: str, body: dict) -> dict:
    with urlopen(Request(url, json.dumps(body).encode(), {"Content-Type": "application/json"})) as reply:
        return json.load(reply)`;

/** @type {import("ash-lens").Generator} */
export default {
  id: "python",
  name: "Python",

  generate(project, place) {
    const { parts, unknowns } = writerFor(project);
    const { text, marks } = joinSnippets([HEAD, ...parts()], "\n\n");
    return {
      files: [{ path: place("clients/ash_rpc.py"), text: `${text}\n`, marks }],
      unknownTypes: unknowns.size,
    };
  },

  describe: (project, subject) =>
    subject.kind === "field"
      ? writerFor(project).entry(subject.resource, subject.declared)
      : undefined,
};
