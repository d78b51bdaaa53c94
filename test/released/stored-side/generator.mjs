// A small language with a DSL section of its own: a Lua module, with annotations for its language server.
import {
  activeContracts,
  clientFields,
  clientNames,
  defineSide,
  endpointPath,
  isValueField,
  joinSnippets,
  marked,
  mayBeNull,
  plain,
  shapeOf,
  SIGNATURE,
} from "ash-lens";

const side = defineSide({
  id: "lua",
  language: "Lua",
  app: "ash_lua",
  resourceExtension: "AshLua.Resource",
  section: "lua",
  rpcExtension: "AshLua.Rpc",
  rpcSection: "lua_rpc",
  invalidNames: {
    pattern: /^(end|function|local|repeat|then|until)$|\?/,
    reason: "cannot follow a dot in Lua",
  },
});

const SCALARS = { integer: "integer", float: "number", boolean: "boolean" };

/** Names come from the user's source, so they go into strings with all but letters and digits escaped. */
const quoted = (text) =>
  `"${text.replace(/[^\w/]/gu, (char) => `\\u{${char.codePointAt(0).toString(16)}}`)}"`;
const word = (text) => text.replace(/\W/g, "_");

function fieldLine(project, resource, field) {
  const shape = shapeOf(project, field.type);
  const isText = shape.kind === "scalar" || shape.kind === "enum";
  const type = SCALARS[shape.scalar] ?? (isText ? "string" : "any");
  const name = clientNames(project, side.id).field(resource, field.name);
  return `---@field ${word(name)} ${type}${mayBeNull(field) ? "?" : ""}`;
}

function declarations(project, name) {
  const resource = project.resource(name);
  if (!resource) return [];
  const names = clientNames(project, side.id);
  const fields = clientFields(resource)
    .filter(isValueField)
    .map((field) => marked(field, plain(fieldLine(project, resource, field))));
  const functions = activeContracts(project, side.id, name).map(({ rpc }) => {
    const call = `post(${quoted(endpointPath(project, side.id, "run"))}, ${quoted(rpc.name)}, request)`;
    return marked(
      rpc,
      plain(`M[${quoted(names.format(rpc.name))}] = function(post, request) return ${call} end`),
    );
  });
  const heading = `---@class ${word(names.resourceType(resource))}`;
  return [marked(resource, joinSnippets([heading, ...fields], "\n")), ...functions];
}

/** @type {import("ash-lens").Generator} */
export default {
  id: "lua",
  name: "Lua",
  lineComment: "--",
  side,

  generate(project, place) {
    const all = project.exposedResourceNames[side.id]().flatMap((name) =>
      declarations(project, name),
    );
    const file = joinSnippets([`-- ${SIGNATURE}.\nlocal M = {}`, ...all, "return M\n"], "\n\n");
    return { files: [{ path: place("clients/ash_rpc.lua"), ...file }], unknownTypes: 0 };
  },

  describe: (project, subject) =>
    subject.kind === "field" && subject.declared.public && isValueField(subject.declared)
      ? fieldLine(project, subject.resource, subject.declared)
      : undefined,
};
