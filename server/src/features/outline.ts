import { innerBlock, type Block } from "../../../shared/src/dsl/schema";
import type { Statement } from "../../../shared/src/elixir/expand";
import { encloses, type Span } from "../../../shared/src/elixir/span";
import { showTerm } from "../../../shared/src/elixir/term";
import type { Range } from "../../../shared/src/protocol";
import type { Workspace } from "../workspace/workspace";
import { dslOwnerAt } from "./modules-at";

export interface OutlineItem {
  name: string;
  detail: string;
  /** The section that it is in, or `module` or `section`. */
  kind: string;
  range: Range;
  selectionRange: Range;
  children: OutlineItem[];
}

const MAX_NAME = 60;

/** The resources and domains of a file, with their sections and what those declare. */
export function documentOutline(workspace: Workspace, file: string): OutlineItem[] {
  const project = workspace.projectOf(file);
  if (!project) return [];

  function item(
    label: Pick<OutlineItem, "name" | "detail" | "kind">,
    at: Span,
    nameAt: Span,
    children: OutlineItem[],
  ): OutlineItem[] {
    const range = workspace.positions.locate(at)?.range ?? workspace.positions.around(at);
    const selectionRange = encloses(at, nameAt)
      ? workspace.positions.locate(nameAt)?.range
      : undefined;
    return [
      {
        ...label,
        range,
        selectionRange: selectionRange ?? { start: range.start, end: range.start },
        children,
      },
    ];
  }

  function within(
    statements: Statement[],
    outer: Block,
    bounds: Span,
    section?: string,
  ): OutlineItem[] {
    return statements.flatMap(({ name, args: [first, second], body, at, nameAt }) => {
      const block = innerBlock(outer, name);
      // What a wrapper or a fragment adds is in the outline of its own file.
      if (
        !encloses(bounds, at) ||
        (!block && (section !== undefined || first || body.length === 0))
      )
        return [];
      const children = block ? within(body, block, at, section ?? name) : [];
      if (!first)
        return item(
          { name, detail: "", kind: block?.parameters ? (section ?? name) : "section" },
          at,
          nameAt,
          children,
        );
      const isNamed = first.kind === "atom" || first.kind === "module";
      const type =
        second && ["atom", "module", "tuple"].includes(second.kind) ? ` ${showTerm(second)}` : "";
      const label = isNamed
        ? { name: first.name || name, detail: name + type }
        : { name, detail: showTerm(first).slice(0, MAX_NAME) };
      return item({ ...label, kind: section ?? name }, at, isNamed ? first.at : nameAt, children);
    });
  }

  return (project.sources.summary(file)?.modules ?? []).flatMap(({ name, at, nameAt }) => {
    const dsl = project.dsl(dslOwnerAt(project, file, nameAt.start) ?? "");
    if (!dsl) return [];
    const { schema, kind } = dsl.vocabulary;
    return item(
      { name, detail: kind, kind: "module" },
      at,
      nameAt,
      within(dsl.module.sections, schema, at),
    );
  });
}
