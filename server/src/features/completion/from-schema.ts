import { uniqueBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import type { Site } from "../../../../shared/src/references/sites/site";
import type { Workspace } from "../../workspace/workspace";
import { sitesAt } from "../modules-at";
import type { Completion } from "../requests/completion";
import type { Typing } from "./cursor";
import { describeCandidate, snippetFor } from "./items";

const HOLE = "ash_lens_hole";
const MODULE_HOLE = "AshLensHole";

/** The ways in which what is being typed could be finished. Each finds other sites. */
function spellings(typed: string, rest: string): string[] {
  if (typed.startsWith(":")) return [`:${HOLE}`];
  if (/^[A-Z]/.test(typed)) return [MODULE_HOLE];
  if (/^[:(.]/.test(rest)) return [HOLE];
  return [HOLE, `${HOLE}()`, `${HOLE}: nil`, `:${HOLE}`, ...(typed ? [] : [MODULE_HOLE])];
}

/** The text with a hole in it, and its line finished off just enough to parse. */
function finished(
  parses: (text: string) => boolean,
  before: string,
  after: string,
  closers: string,
): string | undefined {
  const below = after.replace(/^.*/, "");
  return [after, closers + after, closers + below, `${closers}\nend${below}`]
    .map((rest) => before + rest)
    .find(parses);
}

/**
 * Asks the schema what fits at the cursor. A half-typed line seldom parses, so a placeholder is tried in
 * its place, and the walk that checks the DSL says what it would accept there.
 */
export function schemaCompletions(
  { files }: Workspace,
  project: Project,
  { file, text, typed, cursor }: Typing,
): Completion[] {
  if (![...project.index.dslFiles(), ...project.index.typeFiles()].includes(file)) return [];
  const module = /(?<![\w:.])[A-Z]\w*(\.([A-Z]\w*)?)*$/.exec(
    text.slice(Math.max(0, typed - 200), typed),
  )?.[0];
  const start = module ? typed - module.length : cursor.start;
  const end =
    typed +
    ((module ? /^[\w.]*/ : /^[\p{L}\p{N}_?!]*/u).exec(text.slice(typed, typed + 200))?.[0].length ??
      0);
  const [written, after] = [text.slice(start, typed), text.slice(end)];
  const innermost = cursor.frames.at(-1);
  const listed = innermost?.opener === "[" ? [...innermost.values, ...innermost.keys] : [];

  const itemsAt = (site: Site): Completion[] =>
    site
      .candidates()
      .filter(({ name }) => name !== HOLE && !listed.includes(name))
      .map((candidate) => ({
        label: candidate.name,
        ...describeCandidate(site, candidate),
        snippet: snippetFor(site.form, candidate, /^.*/.exec(after)?.[0] ?? ""),
        filterText: written.startsWith(":") ? `:${candidate.name}` : candidate.name,
        start,
        end,
      }));

  const parses = (candidate: string) => !files.parse(file, candidate).problem;
  const all = files.tentatively((setText) =>
    spellings(written, after).flatMap((hole) => {
      const attempt = finished(parses, text.slice(0, start) + hole, after, cursor.closers);
      if (attempt === undefined) return [];
      setText(file, attempt);
      return sitesAt(project, file, start + 2)
        .filter(
          ({ name, implied }) =>
            (name === HOLE || name.endsWith(MODULE_HOLE)) && !(implied && !written),
        )
        .flatMap(itemsAt);
    }),
  );
  // A name that fits both as an atom and as a key is offered as the atom.
  const isKey = ({ snippet }: Completion) => /^[^:]+: /.test(snippet);
  const asAtom = new Set(
    all.filter(({ snippet }) => snippet.startsWith(":")).map(({ label }) => label),
  );
  return uniqueBy(
    all.filter((one) => !isKey(one) || !asAtom.has(one.label)),
    ({ label }) => label,
  );
}
