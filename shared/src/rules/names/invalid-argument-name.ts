import { uniqueBy } from "../../collections";
import { textOf } from "../../elixir/term";
import { endpointsOf, type Endpoint } from "../../introspection/actions";
import { findAttribute } from "../../introspection/fields";
import type { Argument, Exposure, Resource } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { isInvalidName, sidesJudgingEveryName } from "../../naming/validity";
import type { Side } from "../../sides";
import type { Problem, Rule } from "../rule";
import { code, nameIn, whyInvalid } from "../support/wording";
import { argumentRemedies } from "./fixes/argument-name";
import { fieldNameRemedies } from "./fixes/field-name";
import { pairsSource, type Pair } from "./fixes/mappings";
import { refusedKeys, refusedName } from "./refused-keys";

export const invalidArgumentName: Rule = {
  code: "invalid-argument-name",
  severity: "error",
  documentation: `A public argument of an action in \`typescript_rpc\` has a question mark, or an underscore
before a digit, in its name or in the name that it is mapped to. An accepted attribute that is mapped to
such a name is reported too. The Kotlin library does not check arguments. From ash_typescript 0.20, those of calculations count too.`,
  example: {
    resource: `actions do\n  read :search do\n    argument :in_stock?, :boolean\n  end\nend`,
    rpc: `rpc_action :search_items, :search`,
  },

  resource: (resource, project) =>
    sidesJudgingEveryName().flatMap((side) =>
      project.supports("clientNameChecks", side)
        ? refusedKeys(project, resource, "argument")
        : problemsOn(project, resource, side),
    ),
};

function problemsOn(project: Project, resource: Resource, side: Side): Problem[] {
  const names = clientNames(project, side);
  const blocks = project.blocksExposing(side, resource.name);
  const perAction = (exposures: Exposure[]) =>
    uniqueBy(endpointsOf(project, exposures), ({ action }) => action.name);
  const actions = blocks.flatMap((block) => block.actions);
  return [
    ...perAction([...actions, ...blocks.flatMap((block) => block.queries)]).flatMap((endpoint) =>
      endpoint.action.arguments.flatMap(
        (argument) => checkArgument(project, endpoint, argument, names) ?? [],
      ),
    ),
    ...perAction(actions).flatMap((endpoint) => checkAccepted(project, endpoint, names)),
  ];
}

function exposedHere({ rpc }: Endpoint<Exposure>) {
  return [{ at: rpc.nameAt, message: `${code(rpc.name)} exposes the action here.` }];
}

function checkArgument(
  project: Project,
  endpoint: Endpoint<Exposure>,
  argument: Argument,
  names: ClientNames,
): Problem | undefined {
  const { resource, action } = endpoint;
  const refused = refusedName(names.argumentMapping(resource, action), argument.name, names.side);
  if (!argument.public || !refused) return undefined;
  const { entry, effective } = refused;

  const { pair, newName, map, rename } = argumentRemedies(project, endpoint, argument, names);
  const related = exposedHere(endpoint);
  if (entry)
    return {
      at: argument.nameAt,
      message: badMappedName(pair, effective, names),
      related: [{ at: entry.value.at, message: "It is mapped here." }, ...related],
      fixes: () => [map()],
    };
  const option = `argument_names ${action.name}: [${pairsSource(names.mappedValue, [pair])}]`;
  return {
    at: argument.nameAt,
    message: `${whyInvalid(`Argument ${nameIn(resource, argument)}`, argument.name, names)} Map it with ${code(option)}, or rename it to ${code(newName)}.`,
    related,
    fixes: () => (resource.clients[names.side].hasExtension ? [map(), rename()] : [rename()]),
  };
}

function badMappedName([name, better]: Pair, mapped: string, names: ClientNames): string {
  const subject = `${code(name)} is an input of an exposed action, and the name that it is mapped to`;
  return `${whyInvalid(subject, mapped, names, mapped)} Map it to ${code(better)} instead.`;
}

function checkAccepted(
  project: Project,
  endpoint: Endpoint<Exposure>,
  names: ClientNames,
): Problem[] {
  const { resource, action } = endpoint;
  return action.accept.flatMap((name) => {
    const value = mappedEntry(resource.clients[names.side].fieldNames, name)?.value;
    const [attribute, mapped] = [findAttribute(resource, name), textOf(value)];
    if (!attribute || !value || !mapped || !isInvalidName(mapped, names.side)) return [];
    const { pairs, map } = fieldNameRemedies(project, resource, [attribute], names);
    return pairs.map((pair) => ({
      at: value.at,
      message: badMappedName(pair, mapped, names),
      related: exposedHere(endpoint),
      fixes: () => [map()],
    }));
  });
}
