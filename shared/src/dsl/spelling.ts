import type { Statement } from "../elixir/expand";
import { KERNEL_NAMES } from "../elixir/kernel";
import type { Span } from "../elixir/span";
import { entryOf, pair, type Term } from "../elixir/term";
import type { Speller } from "./binding";
import type { DslKind } from "./known/index";
import type { BuiltIn } from "./meanings/built-ins";
import { editsBetween, nearest, nearMiss } from "./near-miss";
import { blocksWithin, namedOptions, type Block } from "./schema";

/** The words that one resource or domain may use. */
export interface Vocabulary {
  kind: DslKind;
  schema: Block;
  /** The module's extensions, data layer, authorizers and notifiers. */
  extensions: string[];
  /** Looks among the built-ins of Ash and of every known extension, listed or not. */
  builtInsNamed(name: string): BuiltIn[];
  /** The known extension, listed or not, that has a section. */
  extensionWith(section: string): string | undefined;
  /** Whether an imported module, whose source is at hand, defines a function or macro of that name. */
  imports(name: string): boolean;
  /** Whether an unread extension or import may add sections, statements or built-in calls. */
  mayHaveMore: { sections: boolean; statements: boolean; calls: boolean };
  /** A package that the module uses, if its version may have sections that no description at hand lists. */
  doubtedPackage: string | undefined;
  /** Whether an extension that cannot be read may bring in others, or have a section named like theirs. */
  mayHaveOtherExtensions: boolean;
}

export interface Misspelling {
  word: string;
  at: Span;
  /** The block in which the word stands. */
  block: Block;
  meant: string | undefined;
  /** Another block that has the word. */
  belongsIn?: Block | undefined;
  /** The extension that has this section, and that the module lacks. */
  needs?: string | undefined;
  /** The word that a bare built-in lacks, such as `change` before `set_attribute(…)`. It compiles, and does nothing. */
  lacks?: string | undefined;
  /** The package whose installed version may have the word, though no known version has it. */
  mayBeOf?: string | undefined;
  /** Whether the rest of the module is read as if `meant` were written. */
  isCorrected: boolean;
}

const STEP_WORDS = {
  change: "change",
  validation: "validate",
  preparation: "prepare",
  check: "authorize_if",
  calculation: "calculation",
};

/**
 * Finds the statements and keywords that a schema does not have. An obvious typo is read as the intended word, so that
 * it causes one finding and the statement's declaration stays known.
 */
export class SpellingCheck implements Speller {
  readonly misspellings: Misspelling[] = [];
  /** Statements that are neither known nor reported, and might be macros. */
  readonly strangers: Statement[] = [];

  constructor(private readonly vocabulary: Vocabulary) {}

  word(statement: Statement, outer: Block): string {
    return this.#isKnown(statement, outer) ? statement.name : this.#stranger(statement, outer);
  }

  keywords(inline: Term, block: Block): Term {
    if (inline.kind !== "list") return inline;
    const items = inline.items.map((item) => {
      const { key, value } = entryOf(item) ?? {};
      if (!key || !value || block.options.has(key.name) || block.tolerated.includes(key.name))
        return item;
      // Spark takes some nested entities as keywords too.
      if (block.blocks.has(key.name)) return item;
      const name = this.#judge(key.name, key.at, block, [...block.options.keys()], false);
      return name && name !== key.name ? pair({ ...key, name }, value) : item;
    });
    return items.every((item, index) => item === inline.items[index])
      ? inline
      : { ...inline, items };
  }

  /** Spark leaves the words of an outer block within reach of an inner one. */
  #isKnown(statement: Statement, block: Block | undefined): boolean {
    const { name, args } = statement;
    if (!block) return KERNEL_NAMES.has(name) || this.vocabulary.imports(name);
    const isBlock = block.blocks.has(name) && (block.parent !== undefined || args.length === 0);
    return (
      isBlock ||
      block.options.has(name) ||
      block.tolerated.includes(name) ||
      this.#isKnown(statement, block.parent)
    );
  }

  #stranger(statement: Statement, block: Block): string {
    const { name: word, nameAt: at, args } = statement;
    const { schema, builtInsNamed, extensionWith, mayHaveMore, mayHaveOtherExtensions } =
      this.vocabulary;
    const isSection = block === schema;
    const needs = isSection && args.length === 0 && extensionWith(word);
    if (needs && !mayHaveOtherExtensions) {
      this.misspellings.push({ word, at, block, meant: undefined, needs, isCorrected: false });
      return word;
    }
    const lacks = builtInsNamed(word)
      .map(({ family }) => STEP_WORDS[family])
      .find((step) => block.blocks.has(step));
    if (lacks && !isSection) {
      this.misspellings.push({ word, at, block, meant: undefined, lacks, isCorrected: true });
      return word;
    }
    const words = [...block.blocks.keys(), ...namedOptions(block).map(({ name }) => name)];
    const isOpen = isSection ? mayHaveMore.sections : mayHaveMore.statements;
    // Among a module's own statements, only a bare block looks like a section.
    const mayBeMacro = isSection && (args.length > 0 || statement.body.length === 0);
    const found = needs ? undefined : this.#judge(word, at, block, words, isOpen || mayBeMacro);
    if (!found) this.strangers.push(statement);
    return found ?? word;
  }

  /** Reports a word that no known version has. If it is surely wrong, returns the word to read in its place. */
  #judge(
    word: string,
    at: Span,
    block: Block,
    words: string[],
    isOpen: boolean,
  ): string | undefined {
    const { schema } = this.vocabulary;
    const others = blocksWithin(schema);
    const belongsIn = [...others.filter((other) => other.parent === block.parent), ...others].find(
      (other) => other.blocks.has(word) || other.options.has(word),
    );
    // A later version may give an entity the option of another, but moves no entity to another section.
    const isMisplaced =
      !block.parameters && belongsIn?.blocks.has(word) && belongsIn.app === block.app;
    const slip = nearMiss(word, words);
    if (!slip && isOpen) return undefined;
    const near = slip ?? nearest(word, words);
    const doubted = block.parent
      ? block.isFromGit || !block.isComplete
        ? block.app
        : undefined
      : this.vocabulary.doubtedPackage;
    const isFromGit = block.parent ? block.isFromGit : schema.blocks.get(near ?? "")?.isFromGit;
    const mayBeOf = isFromGit || !(slip || isMisplaced) ? doubted : undefined;
    const isSure = !mayBeOf || !!slip;
    const isCorrected =
      isSure && near !== undefined && editsBetween(word, near) <= (belongsIn ? 1 : 2);
    const meant = belongsIn && !isCorrected ? undefined : near;
    this.misspellings.push({ word, at, block, meant, belongsIn, mayBeOf, isCorrected });
    if (!isSure) return undefined;
    return isCorrected ? near : word;
  }
}
