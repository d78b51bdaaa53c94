import type { Rule } from "../rule";
import { walkedProblems } from "./walked";

export const unknownModule: Rule = {
  code: "unknown-module",
  severity: "warning",
  documentation: `A module in the project's namespace is not defined, or is not the resource or domain that its place calls for. A
module of a library is reported only if it is one slip away from a known one. Where Ash needs the module in order to
compile, as with a type, it is an error.`,
  example: { resource: `relationships do\n  belongs_to :parent, App.Itme\nend` },

  module: (name, project) => walkedProblems(project, name, "module"),
};
