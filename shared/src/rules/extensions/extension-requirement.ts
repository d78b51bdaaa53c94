import { isPresent } from "../../collections";
import type { Fix } from "../../editing/change";
import { encloses } from "../../elixir/span";
import { archivalChecks } from "../../extensions/archival/checks";
import { authenticationChecks } from "../../extensions/authentication/checks";
import type { Breach, CheckContext } from "../../extensions/checks";
import { graphqlChecks } from "../../extensions/graphql/checks";
import { jsonApiChecks } from "../../extensions/json-api/checks";
import { obanChecks } from "../../extensions/oban/checks";
import { paperTrailChecks } from "../../extensions/paper-trail/checks";
import { postgresChecks } from "../../extensions/postgres/checks";
import { stateMachineChecks } from "../../extensions/state-machine/checks";
import { isComplete } from "../../introspection/completeness";
import type { DslModule } from "../../model/model";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { setOptionFix } from "../structure/fixes/declare";
import { fixWith } from "../support/fixes";
import { code } from "../support/wording";

const CHECKS = [
  archivalChecks,
  authenticationChecks,
  graphqlChecks,
  jsonApiChecks,
  obanChecks,
  paperTrailChecks,
  postgresChecks,
  stateMachineChecks,
];

const RESOURCE_CHECKS = CHECKS.map(({ resource }) => resource).filter(isPresent);
const DOMAIN_CHECKS = CHECKS.map(({ domain }) => domain).filter(isPresent);

function fixOf(module: DslModule, { remedy }: Breach): Fix | undefined {
  if (!remedy) return undefined;
  const { option: name, value } = remedy;
  if ("of" in remedy) return setOptionFix(remedy.of, remedy.on, name, value);
  if (!encloses(module.at, remedy.at)) return undefined;
  return fixWith(`Set ${code(`${name} ${value}`)}`, {
    kind: "add-option",
    at: remedy.at,
    name,
    value,
  });
}

function run<Module extends DslModule>(
  project: Project,
  module: Module,
  all: { extension: string; check(module: Module, context: CheckContext): Breach[] }[],
): Problem[] {
  const isRead = (name: string) => isComplete(project, { name });
  const listed = project.dsl(module.name)?.vocabulary.extensions ?? [];
  const context: CheckContext = {
    project,
    known: (name) => (name && isRead(name) ? project.resource(name) : undefined),
  };
  return all
    .flatMap((one) =>
      listed.includes(one.extension) && isRead(module.name) ? one.check(module, context) : [],
    )
    .map((breach) => ({
      at: breach.at,
      message: breach.message,
      severity: breach.fails ? "error" : "warning",
      fixes: () => [fixOf(module, breach)],
    }));
}

export const extensionRequirement: Rule = {
  code: "extension-requirement",
  severity: "warning",
  documentation: `A module does not meet what its data layer or one of its extensions demands: a table, index names and SQL for
AshPostgres, fitting and public actions for routes and queries, states, triggers, authentication fields, or a listed
version resource. Where a transformer refuses it, it is an error. [Verifiers](verifiers.md) lists each.`,
  example: {
    use: "data_layer: AshPostgres.DataLayer",
    resource: `postgres do\n  table "items_in_the_catalogue_of_the_northern_warehouse"\n  repo Shared.Repo\nend\n\nidentities do\n  identity :unique_identifier, [:id]\nend`,
  },

  resource: (resource, project) => run(project, resource, RESOURCE_CHECKS),
  domain: (domain, project) => run(project, domain, DOMAIN_CHECKS),
};
