import { byName } from "../../collections";
import type { Declared } from "../../model/model";
import type { Project } from "../../model/project";
import { typedControllerOf } from "../../model/typescript/typed-controller";
import { clientNames } from "../../naming/client-names";
import { freeReplacement, isInvalidName } from "../../naming/validity";
import { renameFix } from "../../rename/in-dsl";
import { repeatsAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { code, whyInvalid } from "../support/wording";
import { routeExample } from "./examples";
import { verifierSeverity } from "./verifiers";

export const invalidRoute: Rule = {
  code: "invalid-route",
  severity: "warning",
  documentation: `A route of a typed controller, or one of its arguments, has a name with a question mark or with an underscore
before a digit. These names cannot be mapped. Two routes of one name are reported too. From ash_typescript 0.19 these are
errors. A route without \`run\` is an error in any version.`,
  example: routeExample(":draft?, :boolean", "/show"),

  module(name, project) {
    const { routes = [], gaps = [] } = typedControllerOf(project, name) ?? {};
    const twice = repeatsAmong(routes, (route) => route.name).map(({ first, later }) => ({
      at: later.nameAt,
      message: `This controller has a route ${code(later.name)} already.`,
      related: [{ at: first.nameAt, message: "It is here too." }],
    }));
    const verified = [
      ...invalidNames(project, "route", routes),
      ...routes.flatMap((route) => invalidNames(project, "argument", route.arguments)),
      ...twice,
    ];
    const unhandled = routes.filter(({ handler }) => !handler && gaps.length === 0);
    return [
      ...verified.map((problem) => ({ ...problem, severity: verifierSeverity(project, name) })),
      ...unhandled.map((route): Problem => ({
        at: route.nameAt,
        severity: "error",
        message: `The route ${code(route.name)} needs ${code("run")}.`,
      })),
    ];
  },
};

function invalidNames(project: Project, noun: string, all: Declared[]): Problem[] {
  return all
    .filter(({ name }) => isInvalidName(name))
    .map((declared) => {
      const free = freeReplacement(declared.name, (candidate) => !!byName(all, candidate));
      const names = clientNames(project, "typescript");
      const why = whyInvalid(`The ${noun} ${code(declared.name)}`, declared.name, names);
      return {
        at: declared.nameAt,
        message: `${why} Rename it to ${code(free)}.`,
        fixes: () => [renameFix(project, declared, free)],
      };
    });
}
