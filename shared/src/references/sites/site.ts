import type { Bound, Given } from "../../dsl/binding";
import type { Meaning, IfWrong } from "../../dsl/meaning";
import type { BuiltIn } from "../../dsl/meanings/built-ins";
import type { Block, Option } from "../../dsl/schema";
import type { Vocabulary } from "../../dsl/spelling";
import type { Statement } from "../../elixir/expand";
import type { Span } from "../../elixir/span";
import type { Closure, Term } from "../../elixir/term";
import type { Action, Calculation, Resource, TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import type { Named } from "../symbols";

/** The declarations in reach at a site of the DSL. Names are not checked against a member that is `undefined`. */
export interface Place {
  /** The resource whose fields bare names refer to. */
  subject: Resource | undefined;
  /** The resource that the statement is about. Inside a relationship, the subject is another. */
  owner: Resource | undefined;
  /** The join resource of a `many_to_many`. */
  join?: Resource | undefined;
  /** The place that `parent(…)` refers to. */
  parent?: Place | undefined;
  /** The actions whose arguments are in reach: one, or all of them in a policy or a global change. */
  actions?: Action[] | undefined;
  calculation?: Calculation | undefined;
  /** The `custom_input` statements of a code interface. */
  customInputs?: Statement[] | undefined;
  /** The type of the field that was just named. */
  valueType?: TypeRef | undefined;
  /** The `expr(…)` around the site. */
  expression?: Span | undefined;
  /** No site at this place gets an objection. */
  isUnchecked?: boolean;
  /** An atom at this place may only look like a name, as in the options of a custom change. */
  isGuess?: boolean | undefined;
}

/** A place of which only the resources are known. It has every key, since adding a key to a copy is slow. */
export function placeOn(subject: Resource | undefined, owner = subject): Place {
  return {
    subject,
    owner,
    join: undefined,
    parent: undefined,
    actions: undefined,
    calculation: undefined,
    customInputs: undefined,
    valueType: undefined,
    expression: undefined,
    isUnchecked: false,
    isGuess: undefined,
  };
}

/** A word, name or module that can be written at a site. */
export interface Candidate {
  name: string;
  symbol?: Named;
  /** In a step that several actions share, the argument of this name in each action. */
  among?: Named[];
  /** Where a candidate without a symbol is declared, such as a module, a pipeline or a state. */
  declaredAt?: Span | undefined;
  block?: Block;
  option?: Option;
  builtIn?: BuiltIn;
  /** A label such as `state`, for a candidate that is no symbol, block, option or built-in. */
  detail?: string;
}

export interface Objection {
  severity: Exclude<IfWrong, "unchecked">;
  /** Ends the sentence that the name begins: `is not an attribute of App.Book`. */
  problem: string;
  /** The candidates may be incomplete, so the name is reported only if it is a near miss of one. */
  needsNearMiss?: boolean | undefined;
  /** The package whose installed version may have the word, though no known version has it. */
  mayBeOf?: string | undefined;
  /** The replacement text, where that is certain. */
  remedy?: string;
  /** The resource to which a quick fix can add an attribute of that name. */
  lacksAttribute?: Resource | undefined;
}

/** The option that would spell a name out, and the statement that lacks it. */
export interface Implied {
  option: string;
  statement: Span;
}

/** A place where the DSL has a word of its own, or a name of the project's, or a module. */
export interface Site {
  name: string;
  at: Span;
  category: "word" | "name" | "module";
  /** How the name is written: `:atom`, `key:`, `bare`, `call()`, a statement or a `Module`. */
  form: "atom" | "key" | "bare" | "call" | "statement" | "module";
  meant: Candidate | undefined;
  candidates: () => Candidate[];
  objection?: Objection | undefined;
  /** The site uses a name through a default, as `define :search` uses the action `search`. */
  implied?: Implied | undefined;
  isGuess?: boolean | undefined;
}

export interface BoundStatement {
  statement: Bound;
  block: Block;
  given: Given[];
  place: Place;
}

export interface Visitor {
  site(site: Site): void;
  /** The site of a statement's word or of a keyword. The binder judges those, so they have no objection. */
  word?(site: Site): void;
  statement?(bound: BoundStatement): void;
  /** A module that runs as a change, a check or the like. */
  stepModule?(name: string, place: Place): void;
  /** A function that is written in the DSL, with the word that it is given to. */
  closure?(closure: Closure, word: string, place: Place): void;
  /** A fault of a value that is not about a name, such as a wrong number of arguments. */
  misuse?(at: Span, message: string): void;
}

/** The state that the functions of one walk share. */
export interface Walk {
  project: Project;
  module: string;
  vocabulary: Vocabulary | undefined;
  visitor: Visitor;
  /** Walks a value. If the value names one declaration, such as an action, returns the place inside it. */
  value(term: Term, meaning: Meaning | undefined, place: Place): Place | undefined;
}

/** Builds an objection, unless the place or the option is unchecked. */
export function objectionAt(
  place: Place,
  ifWrong: IfWrong | undefined,
  objection: Omit<Objection, "severity">,
): Objection | undefined {
  if (place.isUnchecked || ifWrong === "unchecked") return undefined;
  return { ...objection, severity: ifWrong ?? "warning" };
}
