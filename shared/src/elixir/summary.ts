import { declareModule, moduleName, withAliasStatement, type Aliases } from "./aliases";
import type { Parse, SyntaxProblem } from "./parser";
import type { Span } from "./span";
import { isLocalCall, type Node } from "./syntax";

export interface ModuleSyntax {
  name: string;
  nameAt: Span;
  at: Span;
  body: Node[];
  /** Inherited from the text around the module. */
  aliases: Aliases;
  /** The file has a syntax error, so parts of the module may be missing or misplaced. */
  damaged: boolean;
}

/** All that is kept of a file. It depends on that file's text alone. */
export interface FileSummary {
  text: string;
  body: Node[];
  modules: ModuleSyntax[];
  problem: SyntaxProblem | undefined;
}

export function summarize(parse: Parse, file: string, text: string): FileSummary {
  const { body, problem } = parse(file, text);
  const modules: ModuleSyntax[] = [];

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
        const damaged = problem !== undefined;
        modules.push({
          name: declared.name,
          nameAt,
          at: statement.at,
          body: inner,
          aliases,
          damaged,
        });
        collect(inner, aliases, declared.name);
      }
    }
  }

  collect(body, new Map(), "");
  return { text, body, modules, problem };
}
