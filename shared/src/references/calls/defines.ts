import { queryFor, queryForBy } from "../../memo";
import type { Declared } from "../../model/model";
import type { Options } from "../../model/options";
import type { Project } from "../../model/project";
import { definitionsIn, functionsOf } from "../interfaces";
import type { Named } from "../symbols";

/** A `define` or a `define_calculation`. A statement in a wrapper gives one `Define` for each host. */
export interface Define extends Declared {
  /** The resource or domain whose DSL has the statement. */
  host: string;
  /** The module that gets its functions: the host, or a `namespace` below the host. */
  module: string;
  statement: Options;
  /** The option that names the target. */
  option: "action" | "calculation";
  target: Named | undefined;
}

export const definesOf = queryForBy((project: Project, host): Define[] =>
  [...definitionsIn(project, host).values()].flat().flatMap((definition) => {
    const { define: statement, namespace } = definition;
    const declared = statement.declared();
    if (!declared) return [];
    const option = statement.statement.name === "define" ? "action" : "calculation";
    const module = namespace ? `${host}.${namespace}` : host;
    const target = functionsOf(project, definition, false)[0]?.symbol;
    return { ...declared, host, module, statement, option, target };
  }),
);

export const allDefines = queryFor((project: Project) =>
  [...project.resourceNames(), ...project.domainNames()].flatMap((host) =>
    definesOf(project, host),
  ),
);

/** The functions that a `define` would generate if it were called `name`. The order is always the same. */
export function functionNames(define: Pick<Define, "name" | "option">, name = define.name) {
  // The predicate `late?` is the raising form of `late`.
  const plain = name.replace(/\?$/, "");
  const runners = [plain, plain === name ? `${name}!` : name];
  if (define.option === "calculation") return runners;
  const builders = ["changeset", "query", "input", "form"].map((one) => `${one}_to_${name}`);
  return [...runners, `can_${plain}`, `can_${plain}?`, ...builders];
}
