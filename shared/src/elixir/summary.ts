import { declareModule, moduleName, withAliasStatement, type Aliases } from "./aliases";
import type { Parse, SyntaxProblem } from "./parser";
import type { Span } from "./span";
import { isLocalCall, type Node } from "./syntax";

export interface ModuleSyntax {
  name: string;
  nameAt: Span;
  at: Span;
  /** It may parse the file again, so its nodes need not be those that the module's terms hold. */
  readonly body: Node[];
  /** The body, for one who reads it once. The summary then lets the syntax go. */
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
  /** The body, for one who reads all of it once. A closed file's syntax is not kept for that. */
  borrowBody?(): Node[];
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
 * Syntax takes many times the memory of its text, and most resources are expanded once and never read
 * again. So the syntax goes once a module has taken its body, unless `keepsSyntax` is set. Whoever
 * asks for it later has the file parsed again, and then it stays.
 */
export function summarize(
  parse: Parse,
  file: string,
  text: string,
  keepsSyntax = false,
): FileSummary {
  const first = parse(file, text);
  const { problem } = first;
  let syntax: Node[] | undefined = first.body;
  let isKept = keepsSyntax;
  function keptSyntax(): Node[] {
    isKept = true;
    return (syntax ??= parse(file, text).body);
  }

  const untaken: (Node[] | undefined)[] = [];
  const modules = modulesIn(first.body).map(({ body, ...head }, index): ModuleSyntax => {
    untaken[index] = body;
    const keptBody = () => modulesIn(keptSyntax())[index]?.body ?? [];
    return {
      ...head,
      damaged: problem !== undefined,
      get body() {
        return keptBody();
      },
      takeBody() {
        const taken = untaken[index] ?? keptBody();
        untaken[index] = undefined;
        if (!isKept) syntax = undefined;
        return taken;
      },
    };
  });
  return {
    text,
    get body() {
      return keptSyntax();
    },
    borrowBody() {
      const body = syntax ?? parse(file, text).body;
      if (!isKept) [syntax, untaken.length] = [undefined, 0];
      return body;
    },
    modules,
    problem,
  };
}
