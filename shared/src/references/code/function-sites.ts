import { byName, plural } from "../../collections";
import { isComplete } from "../../introspection/completeness";
import { queryForBy, stableQueryBy } from "../../memo";
import type { Project } from "../../model/project";
import { arityRange, interfaceSignature } from "../interface-signature";
import {
  definedFunctions,
  definitionsBehind,
  functionsOf,
  hasUnknownDefinitions,
  isDslModule,
  type InterfaceFunction,
} from "../interfaces";
import type { Objection } from "../sites/site";
import type { Reader, Token } from "./reader";

/** The functions that Elixir, Spark and Ash define in every resource and domain. */
const IN_EVERY_MODULE =
  /^(__\w+|module_info|spark_\w+|entities|fetch_opt|(section|opts?)_anno|section_opts|opts|(fetch_)?persisted|default_short_name|primary_key_matches\?|input|domain\?|validate_sections)$/;

/** A domain still has these deprecated forms of the functions of `Ash`. */
const IN_EVERY_DOMAIN =
  /^(can|run_action|calculate|count|exists|first|sum|list|max|min|avg|aggregate|get|stream|read|read_one|page|load|bulk_(create|update|destroy)|create|update|destroy|reload)[!?]?$/;

/** The functions that a module's own source defines, unless it may define more than can be read. */
const writtenFunctions = queryForBy((project: Project, module): string[] | undefined => {
  const signature = project.signature(module);
  if (!signature || signature.syntax.damaged || signature.expansion.hasUnknownFunctions)
    return undefined;
  const text = project.sources.text(signature.syntax.nameAt.file);
  return text?.includes("define_interface") ? undefined : [...signature.expansion.functions.keys()];
}, stableQueryBy);

/** Whether a resource or domain may have a function of that name in its source, and not from a `define`. */
export function mayBeWritten(project: Project, module: string, name: string): boolean {
  return (
    isDslModule(project, module) && (writtenFunctions(project, module)?.includes(name) ?? true)
  );
}

function arityProblem(functions: InterfaceFunction[], arity: number): string | undefined {
  const signatures = functions.map(interfaceSignature);
  const [first] = signatures;
  if (
    !first ||
    signatures.map(arityRange).some(({ least, most }) => least <= arity && arity <= most)
  )
    return undefined;
  const { least, most } = arityRange(first);
  const names = first.parameters.map(({ name }) => `\`${name}\``);
  const start = names.length > 0 ? `, starting with ${names.join(", ")}` : "";
  return `takes ${least} to ${plural(most, "argument")}${start}, and is given ${arity}`;
}

function objectionTo(
  project: Project,
  module: string,
  name: string,
  arity: number,
): Objection | undefined {
  const [resource, domain] = [project.resource(module), project.domain(module)];
  if (mayBeWritten(project, module, name) || IN_EVERY_MODULE.test(name)) return undefined;
  const { definitions } = definitionsBehind(project, module, name);
  const forms = definitions.map((definition) => functionsOf(project, definition, true));
  // The `define` is there, and its action is not known.
  if (forms.some((functions) => functions.length === 0)) return undefined;
  const matching = forms.flatMap((functions) => byName(functions, name) ?? []);
  if (domain && IN_EVERY_DOMAIN.test(name)) return undefined;
  const problem =
    matching.length > 0 ? arityProblem(matching, arity) : `is not a function of ${module}`;
  // An embedded resource is also a type, with all the callbacks of one.
  const isOpen =
    !isComplete(project, { name: module }) ||
    hasUnknownDefinitions(project, module) ||
    resource?.embedded;
  return problem
    ? { severity: "warning", problem, needsNearMiss: matching.length === 0 && isOpen }
    : undefined;
}

/** The site of the function's name in a call such as `Catalog.search_books!(…)`. */
export function visitFunction(
  { project, sites }: Reader,
  module: string,
  { name, at }: Token,
  arity: number,
  called: InterfaceFunction | undefined,
): void {
  if (!sites || !(called ?? isDslModule(project, module))) return;
  const asCandidate = (one: InterfaceFunction) => ({
    name: one.name,
    symbol: one.symbol,
    function: one,
  });
  sites.add({
    kind: "function",
    category: "name",
    form: "call",
    name,
    at,
    meant: called && asCandidate(called),
    candidates: () => definedFunctions(project, module).map(asCandidate),
    objection: isDslModule(project, module) ? objectionTo(project, module, name, arity) : undefined,
  });
}
