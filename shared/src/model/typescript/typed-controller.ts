import type { Bound } from "../../dsl/binding";
import { ROUTE_METHODS } from "../../dsl/known/standalone";
import type { Atom } from "../../elixir/syntax";
import { atomOf, unknown, type Term, type Unknown } from "../../elixir/term";
import { queryForBy } from "../../memo";
import { findUse, standaloneSection } from "../expanded-module";
import type { Declared, Typed, TypeRef } from "../model";
import { Options } from "../options";
import type { Project } from "../project";

export interface Route extends Declared {
  /** The typed controller that declares the route. */
  owner: string;
  method: string;
  arguments: Typed[];
  returns: TypeRef | undefined;
  handler: Term | undefined;
  deprecated: string | boolean;
  see: Atom[];
  namespace: string | undefined;
}

export interface TypedController extends Declared {
  /** The generated Phoenix controller, which the router names. */
  plug: string | undefined;
  routes: Route[];
  gaps: Unknown[];
}

function readArgument(project: Project, options: Options): Typed[] {
  const [declared, written] = [options.declared(), options.term("type")];
  if (!declared) return [];
  // A type may come in a pair with its constraints.
  const isPair = written?.kind === "tuple" && atomOf(written.items[0])?.name !== "array";
  const [type, constraints = options.term("constraints")] = isPair ? written.items : [written];
  return [
    {
      ...declared,
      type: project.readType(type, constraints, declared.nameAt),
      allowNil: options.flag("allow_nil?", true),
      default: options.term("default"),
    },
  ];
}

function readRoute(
  project: Project,
  statement: Bound,
  common: Pick<Route, "owner" | "namespace">,
  gaps: Unknown[],
): Route[] {
  const isShortcut = statement.name !== "route";
  const options = new Options(statement, gaps);
  const [declared, returns] = [options.declared(), options.term("returns")];
  if (!declared) return [];
  return [
    {
      ...declared,
      owner: common.owner,
      method: isShortcut ? statement.name : (options.atom("method")?.name ?? "get"),
      arguments: options.nested("argument").flatMap((one) => readArgument(project, one)),
      returns: returns && project.readType(returns, options.term("constraints"), declared.nameAt),
      handler: options.term("run"),
      deprecated: options.string("deprecated") ?? options.flag("deprecated", false),
      see: options.atoms("see"),
      namespace: options.string("namespace") ?? common.namespace,
    },
  ];
}

export const typedControllerOf = queryForBy(
  (project: Project, name): TypedController | undefined => {
    const module = project.module(name);
    if (!module || !findUse(module, "AshTypescript.TypedController")) return undefined;
    const { nameAt, at, damaged } = module.syntax;
    const gaps = damaged ? [unknown("the file has a syntax error", nameAt)] : [];
    const options = standaloneSection(module, "typed_controller", gaps);
    const common = { owner: name, namespace: options?.string("namespace") };
    const routes = (options?.statement.body ?? []).flatMap((statement) => {
      if (["route", ...ROUTE_METHODS].includes(statement.name))
        return readRoute(project, statement, common, gaps);
      if (!["module_name", "namespace"].includes(statement.name))
        gaps.push(unknown(`the macro \`${statement.name}\` was not found`, statement.at));
      return [];
    });
    return { name, nameAt, at, plug: options?.module("module_name"), routes, gaps };
  },
);
