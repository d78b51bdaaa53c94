import { byName, isPresent } from "../../collections";
import { loadsOf } from "../../contract/loads";
import type { Atom } from "../../elixir/syntax";
import type { Endpoint } from "../../introspection/actions";
import { mappingOf } from "../../model/options";
import type { Project } from "../../model/project";
import { allRpcActions } from "../../references/in-dsl";
import { LIBRARIES, SIDES } from "../../sides/index";
import type { Problem, Rule } from "../rule";
import { didYouMean, unknownNameProblem } from "../support/did-you-mean";
import { endpointsIn } from "../support/exposures";
import { removeFix } from "../support/fixes";
import { code } from "../support/wording";
import { loadProblems } from "./load-paths";

export const danglingName: Rule = {
  code: "dangling-name",
  severity: "information",
  documentation: `A name refers to nothing, in a place that the libraries do not check: \`argument_names\`, \`show_metadata\`,
\`metadata_field_names\`, \`read_action\`, \`see\`, \`allowed_loads\`, \`denied_loads\`, or the Kotlin \`field_names\`. It has no
effect, or fails only when a request comes. So does a \`resource\` that is not found in the project. From ash_typescript 0.18, such a name in \`show_metadata\` or a load list is an error, as is a load that cannot be made.`,
  example: {
    resource: `actions do\n  read :timed do\n    metadata :took_ms, :integer\n  end\nend`,
    rpc: "rpc_action :timed_items, :timed, show_metadata: [:took]",
  },

  resource(resource) {
    if (resource.gaps.length > 0) return [];
    const inArguments = SIDES.flatMap(
      (side) => resource.clients[side].argumentNames.entries,
    ).flatMap(({ key, value }) => {
      const action = byName(resource.actions, key.name);
      if (!action) return ifMissing(key, resource.actions, `an action of ${resource.name}`);
      return mappingOf(value).entries.flatMap((entry) =>
        ifMissing(entry.key, action.arguments, `an argument of ${code(action.name)}`),
      );
    });
    const inFieldNames = SIDES.filter((side) => !LIBRARIES[side].checks.refusesUnknownMappedFields)
      .flatMap((side) => resource.clients[side].fieldNames.entries)
      .flatMap(({ key }) => ifMissing(key, resource.fields, `a field of ${resource.name}`));
    return [...inArguments, ...inFieldNames];
  },

  domain: (domain, project) =>
    SIDES.flatMap((side) => [
      ...endpointsIn(project, domain, side).flatMap((endpoint) => inEndpoint(project, endpoint)),
      ...domain.exposed[side]
        .filter(
          ({ name }) =>
            !project.index.mayDeclare(name) &&
            !project.resource(name) &&
            name.split(".")[0] === domain.name.split(".")[0],
        )
        .map(({ name, nameAt: at }) => {
          const known = project.resourceNames().map((one) => ({ name: one }));
          const message = `${name} was not found in the project's source, so its actions are not checked.`;
          return unknownNameProblem({ name, at }, known, message);
        }),
    ]),
};

function ifMissing(
  given: Atom,
  candidates: { name: string }[],
  expected: string,
  removable = true,
): Problem[] {
  if (byName(candidates, given.name)) return [];
  const { hint, fix } = didYouMean(given, candidates);
  const remove = removable ? removeFix(code(given.name), given.at) : undefined;
  const message = `${code(given.name)} is not ${expected}.${hint}`;
  return [{ at: given.at, message, fixes: () => [fix, remove] }];
}

function inEndpoint(project: Project, { rpc, resource, action }: Endpoint): Problem[] {
  const seen =
    rpc.see.length > 0 && project.domainsAreComplete()
      ? rpc.see.flatMap((name) =>
          ifMissing(name, allRpcActions(project, rpc), "the name of an RPC action"),
        )
      : [];
  if (resource.gaps.length > 0) return seen;
  const metadata = `metadata of ${code(action.name)}`;
  const shown = rpc.showMetadata === "all" ? [] : rpc.showMetadata;
  const severity = project.supports("checkedOptions", rpc.side) ? ("error" as const) : undefined;
  const reads = resource.actions.filter(({ type }) => type === "read");
  return [
    ...seen,
    // Removing the last name would remove the option, and then all metadata would be shown.
    ...shown
      .flatMap((name) => ifMissing(name, action.metadata, metadata, shown.length > 1))
      .map((problem) => ({ ...problem, severity })),
    ...rpc.metadataNames.entries.flatMap(({ key }) => ifMissing(key, action.metadata, metadata)),
    ...(rpc.readAction
      ? ifMissing(rpc.readAction, reads, `a read action of ${resource.name}`)
      : []),
    ...[rpc.allowedLoads, rpc.deniedLoads]
      .filter(isPresent)
      .flatMap((loads) => loadProblems(project, rpc.side, resource, loadsOf(loads))),
  ];
}
