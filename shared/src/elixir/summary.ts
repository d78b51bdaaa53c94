import { declareModule, moduleName, withAliasStatement, type Aliases } from "./aliases";
import type { Parsed, ParseText, SyntaxProblem } from "./parser";
import type { Span } from "./span";
import { isLocalCall, type Node } from "./syntax";

export interface ModuleSyntax {
  name: string;
  nameAt: Span;
  at: Span;
  /** It may parse the file again, so its nodes need not be those that the module's terms hold. */
  readonly body: Node[];
  /** The body, for a caller that reads it once. A closed file's syntax is dropped afterwards. */
  takeBody(): Node[];
  /** Inherited from the text around the module. */
  aliases: Aliases;
  /** The file has a syntax error, so parts of the module may be missing or misplaced. */
  damaged: boolean;
}

/** A parsed file. It depends on that file's text alone. */
export interface FileSummary {
  text: string;
  readonly body: Node[];
  /** The body, for a caller that reads it once. A closed file's syntax is dropped afterwards. */
  takeBody(): Node[];
  modules: ModuleSyntax[];
  problem: SyntaxProblem | undefined;
}

type Declaration = Pick<ModuleSyntax, "name" | "nameAt" | "at" | "aliases" | "body">;

function modulesIn(body: Node[]): Declaration[] {
  const modules: Declaration[] = [];

  function collect(statements: Node[], inherited: Aliases, parent: string): void {
    let aliases = inherited;
    for (const statement of statements) {
      if (isLocalCall(statement, "alias", "require")) {
        aliases = withAliasStatement(statement, aliases, (node) =>
          moduleName(node, aliases, parent),
        );
      } else if (isLocalCall(statement, "if", "unless")) {
        collect(statement.blocks?.do ?? [], aliases, parent);
        collect(statement.blocks?.else ?? [], aliases, parent);
      } else if (isLocalCall(statement, "defmodule")) {
        const declared = declareModule(statement, aliases, parent);
        const nameAt = statement.args[0]?.at;
        if (!declared.name || !nameAt) continue;
        aliases = declared.aliases;
        const inner = statement.blocks?.do ?? [];
        modules.push({
          name: declared.name,
          nameAt,
          at: statement.at,
          body: inner,
          aliases,
        });
        collect(inner, aliases, declared.name);
      }
    }
  }

  collect(body, new Map(), "");
  return modules;
}

/**
 * Syntax takes many times the memory of its text, and most files are read once. So `takeBody` drops the
 * syntax of a closed file. Reading `body` later parses the file again, and keeps the syntax from then on.
 */
class ParsedFile implements FileSummary {
  readonly modules: ParsedModule[];
  readonly problem: SyntaxProblem | undefined;
  #syntax: Node[] | undefined;
  /** Absent once the syntax is kept for good. */
  #parseAgain: (() => Parsed) | undefined;

  constructor(
    readonly text: string,
    { body, problem }: Parsed,
    parseAgain: (() => Parsed) | undefined,
  ) {
    this.problem = problem;
    this.#syntax = body;
    this.#parseAgain = parseAgain;
    this.modules = modulesIn(body).map((one, index) => new ParsedModule(this, index, one));
  }

  get body(): Node[] {
    this.#syntax ??= this.#parseAgain?.().body ?? [];
    this.#parseAgain = undefined;
    return this.#syntax;
  }

  takeBody(): Node[] {
    if (!this.#parseAgain) return this.body;
    const body = this.#syntax ?? this.#parseAgain().body;
    for (const module of this.modules) module.untaken = undefined;
    this.dropSyntax();
    return body;
  }

  dropSyntax(): void {
    if (this.#parseAgain) this.#syntax = undefined;
  }
}

class ParsedModule implements ModuleSyntax {
  readonly name: string;
  readonly nameAt: Span;
  readonly at: Span;
  readonly aliases: Aliases;
  readonly damaged: boolean;
  /** The body from the first parse, so that a file of several modules is not parsed once for each. */
  untaken: Node[] | undefined;
  readonly #file: ParsedFile;
  readonly #index: number;

  constructor(file: ParsedFile, index: number, declared: Declaration) {
    ({ name: this.name, nameAt: this.nameAt, at: this.at, aliases: this.aliases } = declared);
    this.damaged = file.problem !== undefined;
    this.untaken = declared.body;
    this.#file = file;
    this.#index = index;
  }

  get body(): Node[] {
    return modulesIn(this.#file.body)[this.#index]?.body ?? [];
  }

  takeBody(): Node[] {
    const body = this.untaken ?? this.body;
    this.untaken = undefined;
    this.#file.dropSyntax();
    return body;
  }
}

export function summarize(
  parse: ParseText,
  file: string,
  text: string,
  keepsSyntax = false,
): FileSummary {
  // An open file must not hold on to its parser, which holds the file's previous version.
  return new ParsedFile(text, parse(file, text), keepsSyntax ? undefined : () => parse(file, text));
}
