import { innerBlock, type Block } from "../../../shared/src/dsl/schema";
import type { Statement } from "../../../shared/src/elixir/expand";
import { encloses, type Span } from "../../../shared/src/elixir/span";
import { showTerm } from "../../../shared/src/elixir/term";
import type { Dsl } from "../../../shared/src/model/dsl-module";
import type { Declared, Resource } from "../../../shared/src/model/model";
import type { Range } from "../../../shared/src/protocol";
import type { Workspace } from "../workspace/workspace";
import { dslOwnerAt } from "./modules-at";

interface OutlineLabel {
  name: string;
  detail: string;
  /** The name of the enclosing section, or else `module` or `section`. */
  kind: string;
}

export interface OutlineItem extends OutlineLabel {
  range: Range;
  selectionRange: Range;
  children: OutlineItem[];
}

/** An item with the model's spans, which may lie in another file. */
interface UnplacedEntry extends OutlineLabel {
  at: Span;
  nameAt: Span;
  children: UnplacedEntry[];
}

const MAX_NAME = 60;

function entriesOf(statements: Statement[], outer: Block, section?: string): UnplacedEntry[] {
  return statements.flatMap(
    ({ name, args: [first, second], body, at, nameAt }): UnplacedEntry[] => {
      const block = innerBlock(outer, name);
      if (!block && (section !== undefined || first || body.length === 0)) return [];
      const children = block ? entriesOf(body, block, section ?? name) : [];
      const kind = first || block?.parameters ? (section ?? name) : "section";
      if (first?.kind !== "atom" && first?.kind !== "module") {
        const detail = first ? showTerm(first).slice(0, MAX_NAME) : "";
        return [{ name, detail, kind, at, nameAt, children }];
      }
      const type =
        second && ["atom", "module", "tuple"].includes(second.kind) ? ` ${showTerm(second)}` : "";
      return [
        { name: first.name || name, detail: name + type, kind, at, nameAt: first.at, children },
      ];
    },
  );
}

/** The fields, actions and identities without a statement of their own, such as those of `defaults`. */
function impliedEntries({ fields, actions, identities }: Resource): UnplacedEntry[] {
  const entry = ({ name, addedBy, at, nameAt }: Declared, word: string, kind: string) => {
    if (!addedBy) return [];
    const detail = `${word}, from ${addedBy.replaceAll("`", "")}`;
    return { name, detail, kind, at, nameAt, children: [] };
  };
  return [
    ...fields.flatMap((field) => entry(field, field.kind, `${field.kind}s`)),
    ...actions.flatMap((action) => entry(action, action.type, "actions")),
    ...identities.flatMap((identity) => entry(identity, "identity", "identities")),
  ];
}

/** Moves an entry that a macro wrote outside `bounds` to its name in the macro's call, or else to `fallback`. */
function anchored(entry: UnplacedEntry, bounds: Span, fallback: Span): UnplacedEntry {
  const at = [entry.at, entry.nameAt].find((span) => encloses(bounds, span)) ?? fallback;
  const nameAt = encloses(at, entry.nameAt) ? entry.nameAt : at;
  return { ...entry, at, nameAt, children: entry.children.map((one) => anchored(one, at, nameAt)) };
}

function sectionsOf(
  { module, vocabulary }: Dsl,
  resource: Resource | undefined,
  at: Span,
): UnplacedEntry[] {
  const sections = entriesOf(module.sections, vocabulary.schema);
  for (const entry of resource ? impliedEntries(resource) : []) {
    const section = sections.find((one) => one.kind === "section" && encloses(one.at, entry.at));
    (section?.children ?? sections).push(entry);
  }
  const own = sections.filter((one) => encloses(at, one.at)).map((one) => anchored(one, at, at));
  // A wrapper or a fragment shows only its own part of the module that it is built into.
  if (!encloses(at, module.nameAt)) return own;
  const added = sections.filter((one) => !encloses(at, one.at) || encloses(module.useAt, one.at));
  const use: UnplacedEntry = {
    name: "use",
    detail: "what macros, fragments and extensions add",
    kind: "section",
    at: module.useAt,
    nameAt: module.useAt,
    children: added.map((one) => anchored(one, module.useAt, module.useAt)),
  };
  return added.length > 0 ? [use, ...own.filter((one) => !encloses(use.at, one.at))] : own;
}

/** The resources and domains of a file, with their sections and what those declare. */
export function documentOutline(workspace: Workspace, file: string): OutlineItem[] {
  const { positions } = workspace;
  const project = workspace.projectOf(file);
  if (!project) return [];

  function located({ at, nameAt, children, ...label }: UnplacedEntry): OutlineItem {
    const range = positions.locate(at)?.range ?? positions.around(at);
    return {
      ...label,
      range,
      selectionRange: positions.locate(nameAt)?.range ?? { start: range.start, end: range.start },
      children: children.toSorted((a, b) => a.at.start - b.at.start).map(located),
    };
  }

  return (project.sources.summary(file)?.modules ?? []).flatMap(({ name, at, nameAt }) => {
    const owner = dslOwnerAt(project, file, nameAt.start) ?? "";
    const dsl = project.dsl(owner);
    if (!dsl) return [];
    const children = sectionsOf(dsl, project.resource(owner), at);
    return located({ name, detail: dsl.vocabulary.kind, kind: "module", at, nameAt, children });
  });
}
