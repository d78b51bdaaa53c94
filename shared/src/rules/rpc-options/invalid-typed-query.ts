import { SelectionReader, type SelectionProblem } from "../../contract/selection";
import { nearest } from "../../dsl/near-miss";
import { endpointsOf } from "../../introspection/actions";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import type { Problem, Rule } from "../rule";
import { suggest } from "../support/did-you-mean";
import { removeFix } from "../support/fixes";
import { code } from "../support/wording";

export const invalidTypedQuery: Rule = {
  code: "invalid-typed-query",
  severity: "error",
  documentation: `The \`fields\` of a \`typed_query\` could not be requested: a field is unknown, private or listed twice, a
relationship or typed map has no selection, a plain value has one, or a calculation lacks its arguments.`,
  example: {
    resource: `attributes do\n  attribute :title, :string, public?: true\nend`,
    rpc: "typed_query :item_card, :read, fields: [:id, :titel]",
  },

  domain: (domain, project) =>
    endpointsOf(
      project,
      domain.exposed.typescript.flatMap(({ queries }) => queries),
    ).flatMap(({ rpc, resource, action }): Problem[] => {
      if (!rpc.fields)
        return domain.gaps.length > 0
          ? []
          : [{ at: rpc.nameAt, message: `${code(rpc.name)} needs ${code("fields")}.` }];
      const reader = new SelectionReader(project, clientNames(project, "typescript"));
      reader.read(resource, action, rpc.fields);
      return reader.problems.map((problem) => explain(project, problem));
    }),
};

function explain(project: Project, { type, message, at, unknown }: SelectionProblem): Problem {
  if (type === "duplicate_field")
    return { at, message, fixes: () => [removeFix("the repeat", at)] };
  if (!unknown) return { at, message };
  // A field written as a string is spelled the client's way.
  const isString = project.sources.summary(at.file)?.text[at.start] === '"';
  const candidates = unknown.candidates.map((one) => (isString ? one.clientName : one.name));
  const spell = (name: string) => (isString ? `"${name}"` : name);
  const { hint, fix } = suggest(
    { name: unknown.given, at },
    nearest(unknown.given, candidates),
    spell,
  );
  return { at, message: message + hint, fixes: () => [fix] };
}
