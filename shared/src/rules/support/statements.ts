import { NONE } from "../../collections";
import { bindArguments, type Bound, type Given, requiredAmong } from "../../dsl/binding";
import type { StepFamily } from "../../dsl/meaning";
import type { BuiltIn } from "../../dsl/meanings/built-ins";
import type { Block, Option } from "../../dsl/schema";
import { itemsOf, type Symbolic, type Term } from "../../elixir/term";
import { builtInFor } from "../../extensions";
import { transient } from "../../memo";
import type { Dsl } from "../../model/dsl-module";
import { isClientBlock } from "../../references/sites/statements";

/** A statement that the schema describes, with the section and the statement that hold it. */
export interface DslStatement {
  statement: Bound;
  block: Block;
  /** The name of the outermost section. */
  section: string;
  outer: DslStatement | undefined;
}

/** An option that a statement sets. */
export interface Setting extends DslStatement {
  option: Option;
  value: Term;
  /** The built-ins in the value, where the option is a step such as `change` or `where`. */
  builtIns: BuiltInCall[];
}

export interface BuiltInCall {
  call: Symbolic;
  builtIn: BuiltIn;
  /** The arguments, by the names of their parameters. The list is empty if there are too few or too many. */
  given: Given[];
}

function listStatements(dsl: Dsl): DslStatement[] {
  const found: DslStatement[] = [];
  const visit = (statement: Bound, outer: DslStatement | undefined) => {
    const { block, name, body } = statement;
    if (!block || isClientBlock(block)) return;
    const section = outer && block.parent?.parent ? outer.section : name;
    const described = { statement, block, section, outer };
    found.push(described);
    for (const inner of body) visit(inner, described);
  };
  for (const section of dsl.module.sections) visit(section, undefined);
  return found;
}

/** Whether an argument, keyword or line sets an option. A line may open a nested entity instead. */
export function isOptionOf(block: Block, { name, form }: Given): boolean {
  return block.options.has(name) && !(form === "line" && block.blocks.has(name));
}

function listSettings(dsl: Dsl, statements: DslStatement[]): Setting[] {
  const found: Setting[] = [];
  for (const { statement, block, section, outer } of statements)
    for (const given of statement.given) {
      const { name, value } = given;
      const option = block.options.get(name);
      if (!option || !isOptionOf(block, given)) continue;
      const family = option.meaning?.kind === "step" && option.meaning.family;
      const builtIns = family ? builtInsIn(dsl, value, family) : NONE;
      found.push({ statement, block, section, outer, option, value, builtIns });
    }
  return found;
}

/** The built-ins in the value of a step, also those inside another, as in `negate(present(:title))`. */
function builtInsIn(dsl: Dsl, value: Term, family: StepFamily): BuiltInCall[] {
  return itemsOf(value).flatMap((call): BuiltInCall[] => {
    if (call.kind !== "call" || call.receiver || dsl.vocabulary.imports(call.name)) return [];
    const builtIn = builtInFor(call.name, family);
    if (!builtIn) return [];
    const { parameters } = builtIn;
    const least = requiredAmong(parameters);
    const isCallable = call.args.length >= least && call.args.length <= parameters.length;
    const given = isCallable ? bindArguments(parameters, call.args) : [];
    const inner = given
      .filter(({ name }) => name.startsWith("validation"))
      .flatMap((one) => builtInsIn(dsl, one.value, "validation"));
    return [{ call, builtIn, given }, ...inner];
  });
}

/** A dozen rules read these lists, so one check of a module builds them only once. */
const listsOf = transient((dsl: Dsl) => {
  const statements = listStatements(dsl);
  const settings = listSettings(dsl, statements);
  return { statements, settings, withCode: settings.filter(({ value }) => !isLeaf(value)) };
});

const isLeaf = ({ kind }: Term) =>
  kind === "atom" || kind === "string" || kind === "number" || kind === "module";

/**
 * Every statement of a resource or domain that the schema describes. The client libraries' sections
 * have their own rules.
 */
export const statementsIn = (dsl: Dsl | undefined): readonly DslStatement[] =>
  dsl ? listsOf(dsl).statements : [];

export const settingsIn = (dsl: Dsl | undefined): readonly Setting[] =>
  dsl ? listsOf(dsl).settings : [];

/** The settings whose values may hold code. Most values are an atom, a string, a number or a module. */
export const settingsWithCodeIn = (dsl: Dsl | undefined): readonly Setting[] =>
  dsl ? listsOf(dsl).withCode : [];

/** An extension's built-in may be a macro, and reads its arguments in ways that are not modelled. */
export const isOfAsh = ({ builtIn }: BuiltInCall) => !builtIn.extension;
