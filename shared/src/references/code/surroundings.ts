import { moduleName, type Aliases } from "../../elixir/aliases";
import { expand } from "../../elixir/expand";
import type { Environment } from "../../elixir/scope";
import { spanKey, type Span } from "../../elixir/span";
import { isLocalCall, isOperator, localCall, type Call, type Node } from "../../elixir/syntax";
import type { ModuleState } from "../../elixir/term";
import { queryForBy, stableQueryBy } from "../../memo";
import { scriptEnvironment } from "../../model/mix-project";
import type { Project } from "../../model/project";
import { isDslModule } from "../interfaces";
import { CHECK_BEHAVIOUR, closureIn, entryPoints, homeByName, type Entry } from "./entry-points";
import { guessFromName } from "./names";
import type { CodeScope } from "./code-scope";
import type { CodeValue } from "./value";

type ModuleScope = Pick<CodeScope, "module" | "aliases" | "imports" | "home" | "isCheck">;

/** The knowledge of the rest of the project that the reader of a file may use. */
export interface Surroundings {
  /** The reader makes no guesses, and follows no keys of the actor. */
  onlyProof: boolean;
  environment: Environment;
  /** Guesses the value of a variable or a fixture from its name, as a Book record for `book`. */
  guess(name: string): CodeValue | undefined;
  functionsOf(module: string): ModuleState | undefined;
  scopeOf(name: string, defmodule: Call, aliases: Aliases): ModuleScope;
  /** The entry of a function that is written in the DSL. */
  closure(at: Span, module: string): Entry | undefined;
}

/** Follows calls into every module, and guesses from names, since rename and completion want every likely use. */
export function wholeProject(project: Project, { isDraft = false } = {}): Surroundings {
  const moduleNamed = (name: string) =>
    project.index.mayDeclare(name) ? project.module(name) : undefined;
  return {
    onlyProof: false,
    environment: project.environment,
    guess: (name) => guessFromName(project, name),
    functionsOf: (name) => moduleNamed(name)?.expansion,
    scopeOf(name, call, aliases) {
      const known = isDraft ? undefined : moduleNamed(name);
      const module =
        known?.syntax.at.file === call.at.file
          ? known.expansion
          : expand({ name, body: call.blocks?.do ?? [], aliases }, project.environment);
      return {
        module,
        // A `use` may bring aliases and imports, which only the expansion has.
        aliases: new Map([...module.aliases, ...aliases]),
        imports: [...module.imports],
        home: entryPoints(project).homeOf(name),
        isCheck: module.uses.some((use) => CHECK_BEHAVIOUR.test(use.module)),
      };
    },
    closure: (at) => entryPoints(project).closure(spanKey(at)),
  };
}

/** The aliases and imports that `use AppWeb, :live_view` brings, by the key `AppWeb live_view`. */
const broughtByUse = queryForBy((project: Project, key) => {
  const [name = "", option] = key.split(" ");
  const at = { file: "", start: 0, end: 0 };
  const args: Node[] = [{ kind: "alias", name, at }];
  if (option) args.push({ kind: "atom", name: option, at });
  const body = project.index.mayDeclare(name) ? [localCall("use", args, at)] : [];
  const { aliases, imports } = expand({ name: "", body, aliases: new Map() }, project.environment);
  return { aliases: [...aliases], imports };
}, stableQueryBy);

const ANNOTATIONS = ["doc", "moduledoc", "spec", "impl", "tag"];

/** The statements that a module's functions depend on. Its DSL and the bodies of its tests are left out. */
function definitionsOnly(body: Node[] = []): Node[] {
  return body.flatMap((node) => {
    if (isLocalCall(node, "describe", "if", "unless"))
      return Object.values(node.blocks ?? {})
        .flatMap(definitionsOnly)
        .filter((inner) => isLocalCall(inner, "def", "defp"));
    const isConstant = isOperator(node, "@") && !isLocalCall(node.operands[0], ...ANNOTATIONS);
    return isConstant || isLocalCall(node, "def", "defp", "alias", "require") ? node : [];
  });
}

/** The callbacks by which Ash hands a changeset, a query or records to a module. */
const CALLBACK =
  /^(change|validate|prepare|atomic|calculate|expression|load|select|filter|run|read|create|update|destroy|batch_change|before_batch)$/;

/**
 * Reads a file against the signatures of resources and domains alone. So no edit to another module's
 * functions changes what is found, and no other file's syntax is kept for it.
 */
export function signaturesOnly(project: Project): Surroundings {
  const environment = scriptEnvironment(project.sources.mixEnv);
  return {
    onlyProof: true,
    environment,
    guess: () => undefined,
    functionsOf: () => undefined,
    scopeOf(name, call, aliases) {
      const body = call.blocks?.do ?? [];
      const module = expand({ name, body: definitionsOnly(body), aliases }, environment);
      const brought = body.flatMap((node) => {
        const [target, option] = isLocalCall(node, "use") ? node.args : [];
        const used = moduleName(target, aliases, name);
        const word = option?.kind === "atom" ? option.name : "";
        return used ? broughtByUse(project, `${used} ${word}`) : [];
      });
      const hasCallback = [...module.functions.keys()].some((one) => CALLBACK.test(one));
      return {
        module,
        aliases: new Map([...aliases, ...brought.flatMap((one) => one.aliases)]),
        imports: brought.flatMap(({ imports }) => imports),
        home: hasCallback ? homeByName(project, name) : undefined,
      };
    },
    closure: (at, module) =>
      isDslModule(project, module) ? closureIn(project, module, spanKey(at)) : undefined,
  };
}
