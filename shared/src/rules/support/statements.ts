import { bindArguments, type Bound, type Given } from "../../dsl/binding";
import type { BuiltIn } from "../../dsl/meanings/built-ins";
import type { Block, Option } from "../../dsl/schema";
import type { Fix } from "../../editing/change";
import type { Span } from "../../elixir/span";
import { extentOf } from "../../elixir/syntax";
import { itemsOf, showTerm, type Symbolic, type Term } from "../../elixir/term";
import { queryOn } from "../../memo";
import type { Dsl } from "../../model/dsl-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { isClientBlock } from "../../references/sites/statements";
import { code } from "./wording";

/** A statement that the schema describes, with the section and the statement that hold it. */
export interface Located {
  statement: Bound;
  block: Block;
  /** The name of the outermost section. */
  section: string;
  outer: Located | undefined;
}

/** An option that a statement sets. */
export interface Setting extends Located {
  option: Option;
  value: Term;
}

function listStatements(dsl: Dsl): Located[] {
  const found: Located[] = [];
  const visit = (statement: Bound, outer: Located | undefined) => {
    const { block, name, body } = statement;
    if (!block || isClientBlock(block)) return;
    const section = outer && block.parent?.parent ? outer.section : name;
    const located = { statement, block, section, outer };
    found.push(located);
    for (const inner of body) visit(inner, located);
  };
  for (const section of dsl.module.sections) visit(section, undefined);
  return found;
}

/** The options of a statement, without the lines that open entities of their own. */
export function optionsGiven({ statement, block }: Located): Given[] {
  return statement.given.filter(
    ({ name, form }) => block.options.has(name) && !(form === "line" && block.blocks.has(name)),
  );
}

function listSettings(statements: Located[]): Setting[] {
  const found: Setting[] = [];
  for (const located of statements) {
    const { statement, block, section, outer } = located;
    for (const { name, value } of optionsGiven(located)) {
      const option = block.options.get(name);
      if (option) found.push({ statement, block, section, outer, option, value });
    }
  }
  return found;
}

/** A dozen rules go through these lists, so one check of a module builds them once. */
const listsOf = queryOn(
  (dsl: Dsl) => {
    const statements = listStatements(dsl);
    return { statements, settings: listSettings(statements) };
  },
  { isTransient: true },
);

/** Every described statement of a resource or domain. The client libraries' have rules of their own. */
export const statementsIn = (dsl: Dsl | undefined): readonly Located[] =>
  dsl ? listsOf(dsl).statements : [];

export const settingsIn = (dsl: Dsl | undefined): readonly Setting[] =>
  dsl ? listsOf(dsl).settings : [];

export interface BuiltInCall {
  call: Symbolic;
  builtIn: BuiltIn;
  /** Its arguments by the names of their parameters. Empty when there are too few or too many. */
  given: Given[];
}

/** The built-ins in the value of a step, also those inside another, as in `negate(present(:title))`. */
export function builtInsIn(dsl: Dsl, value: Term, family: string | undefined): BuiltInCall[] {
  return itemsOf(value).flatMap((call): BuiltInCall[] => {
    if (call.kind !== "call" || call.receiver || dsl.vocabulary.imports(call.name)) return [];
    const namesakes = dsl.vocabulary.builtIns.filter(({ name }) => name === call.name);
    const builtIn = namesakes.find((one) => one.family === family) ?? namesakes[0];
    if (!builtIn) return [];
    const { parameters } = builtIn;
    const least = parameters.filter(({ optional }) => !optional).length;
    const isCallable = call.args.length >= least && call.args.length <= parameters.length;
    const given = isCallable ? bindArguments(parameters, call.args) : [];
    const inner = given
      .filter(({ name }) => name.startsWith("validation"))
      .flatMap((one) => builtInsIn(dsl, one.value, "validation"));
    return [{ call, builtIn, given }, ...inner];
  });
}

/** The built-ins that a setting such as `change` or `where` holds. */
export function builtInsOf(dsl: Dsl, { option: { meaning }, value }: Setting): BuiltInCall[] {
  return meaning?.kind === "step" && meaning.family ? builtInsIn(dsl, value, meaning.family) : [];
}

/** An extension's built-in may be a macro, and reads its arguments in ways that are not modelled. */
export const isOfAsh = ({ builtIn }: BuiltInCall) => !builtIn.extension;

export function replaceFix(at: Span, text: string, title = `Change to ${code(text)}`): Fix {
  return { title, preferred: false, changes: [{ kind: "replace", at, text }] };
}

/** Replaces a value by another. A value that is computed, or is part of a sigil, gets no fix. */
export function replaceValueFix(project: Project, old: Term, now: Term): Fix | undefined {
  const at = old.kind === "atom" ? extentOf(old) : old.at;
  const squeeze = (text: string) => text.replace(/\s/g, "");
  const isLiteral = squeeze(sourceAt(project, at)) === squeeze(showTerm(old));
  return isLiteral ? replaceFix(at, showTerm(now)) : undefined;
}
