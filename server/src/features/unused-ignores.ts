import { compareText, unique } from "../../../shared/src/collections";
import type { Fix } from "../../../shared/src/editing/change";
import { spanKey, type Span } from "../../../shared/src/elixir/span";
import { perOwner, queryBy, queryFor, stableQuery, stableQueryBy } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import { isAboutFunctions } from "../../../shared/src/rules/functions";
import type { Finding } from "../../../shared/src/rules/rule";
import { checkProject, type CheckResult } from "../../../shared/src/rules/run";
import { unusedIgnore } from "../../../shared/src/rules/setup/unused-ignore";
import { DIRECTIVE, linesSilencing } from "../../../shared/src/rules/silencing";
import { RULE_SUMMARIES } from "../../../shared/src/rules/summaries";
import { code } from "../../../shared/src/rules/support/wording";
import { UNUSED_DECLARATION } from "../../../shared/src/rules/unused-declaration";
import type { Files } from "../workspace/files";
import type { Workspace } from "../workspace/workspace";
import { filesWithFunctions, type FunctionResults } from "./function-checks";

const CODES = new Set(RULE_SUMMARIES.map((rule) => rule.code));
/** These hints are computed after the findings, so a comment that names them is never reported as unused. */
const NOT_IN_FINDINGS = [unusedIgnore.code, UNUSED_DECLARATION.code];
const OPENING = new RegExp(`^#\\s*${DIRECTIVE}(?!\\S)`);

interface IgnoreComment {
  at: Span;
  lineStart: number;
  /** The span to delete with the comment: its whole line, unless it follows code. */
  removal: Span;
  /** Rule codes, and maybe a reason in prose. Each `removal` includes one separator. */
  words: { text: string; at: Span; removal: Span }[];
}

function readComment(text: string, at: Span, wordsStart: number): IgnoreComment {
  const span = (start: number, end: number) => ({ file: at.file, start, end });
  const lineStart = text.lastIndexOf("\n", at.start) + 1;
  const codeBefore = text.slice(lineStart, at.start).trimEnd();
  const words = [...text.slice(wordsStart, at.end).matchAll(/([\s,]+)([^\s,]+)(?=([\s,]*))/g)].map(
    ({ index, 1: before = "", 2: word = "", 3: after = "" }, position) => {
      const start = wordsStart + index + before.length;
      const end = start + word.length;
      const removal =
        position === 0 ? span(start, end + after.length) : span(start - before.length, end);
      return { text: word, at: span(start, end), removal };
    },
  );
  const removal = codeBefore
    ? span(lineStart + codeBefore.length, at.end)
    : span(lineStart, text.indexOf("\n", at.end) + 1 || text.length);
  return { at, lineStart, removal, words };
}

/** The parser's tokens tell a comment from the same words in a string, such as a `@moduledoc`. */
function ignoreComments(files: Files, file: string): IgnoreComment[] {
  const summary = files.summary(file);
  if (!summary || summary.problem) return [];
  const { text } = summary;
  return files.parse.tokens(text).flatMap(({ type, start, end }) => {
    const comment = type === "comment" ? text.slice(start, end).trimEnd() : "";
    const [opening] = OPENING.exec(comment) ?? [];
    const at = { file, start, end: start + comment.length };
    return opening ? readComment(text, at, start + opening.length) : [];
  });
}

const commentFinders = perOwner((workspace: Workspace) => {
  const { files } = workspace;
  const mayHaveComments = stableQueryBy((file) => !!files.text(file)?.includes(DIRECTIVE));
  const commentsIn = queryBy((file) => ignoreComments(files, file));
  const filesWithComments = queryFor(
    ({ sources, config }: Project) =>
      unique([
        ...sources.files(),
        ...config().files,
        ...sources.mixProjects().map(({ root }) => `${root}/mix.exs`),
      ]).filter(mayHaveComments),
    stableQuery,
  );
  // The comments of a test or script count only once its functions are checked, so that it is not read early.
  const scriptsOf = queryFor((project: Project) => {
    const compiled = new Set(project.sources.files());
    return [...filesWithFunctions(workspace, project)].filter((file) => !compiled.has(file));
  });
  return (project: Project, inFunctions: FunctionResults) => {
    const scripts = inFunctions.size > 0 ? scriptsOf(project) : [];
    return unique([
      ...filesWithComments(project),
      ...scripts.filter((file) => inFunctions.has(file) && mayHaveComments(file)),
    ]).flatMap(commentsIn);
  };
});

function hint(at: Span, message: string, title: string, removal: Span): Finding {
  const fix: Fix = {
    title,
    preferred: false,
    changes: [{ kind: "replace", at: removal, text: "" }],
  };
  const { code, severity } = unusedIgnore;
  return { code, severity, at, message, related: [], fixes: () => [fix] };
}

function hintsFor({ at, removal, words }: IgnoreComment, isUsed: (code: string) => boolean) {
  const removeComment = ["Remove the comment", removal] as const;
  const named = words.filter(({ text }) => CODES.has(text));
  if (named.length === 0) {
    const [first] = words;
    const cause = first ? `no rule has the code ${code(first.text)}` : "it names no rule";
    return [hint(first?.at ?? at, `This comment silences nothing: ${cause}.`, ...removeComment)];
  }
  return named
    .filter(({ text }) => !NOT_IN_FINDINGS.includes(text) && !isUsed(text))
    .map((word) => {
      const message = `There is no ${code(word.text)} here for this comment to silence.`;
      return named.length === 1
        ? hint(word.at, message, ...removeComment)
        : hint(word.at, message, `Remove ${code(word.text)} from the comment`, word.removal);
    });
}

const byPlace = (a: Finding, b: Finding) =>
  compareText(a.at.file, b.at.file) || a.at.start - b.at.start;

/** Merges both results. The DSL may read a value from a function, so at the same span the DSL's finding wins. */
function withFunctions(ofDsl: CheckResult, inFunctions: FunctionResults): CheckResult {
  const others = [...inFunctions.values()].filter(
    ({ findings, failures }) => findings.length + failures.length > 0,
  );
  if (others.length === 0) return ofDsl;
  const taken = new Set(ofDsl.findings.map(({ at }) => spanKey(at)));
  const added = others.flatMap(({ findings }) =>
    findings.filter(({ at }) => !taken.has(spanKey(at))),
  );
  return {
    findings: [...ofDsl.findings, ...added].sort(byPlace),
    failures: [...ofDsl.failures, ...others.flatMap(({ failures }) => failures)],
  };
}

/** The findings of the rules, with a hint for each ignore comment that silences none of them. */
export function withUnusedIgnores(
  workspace: Workspace,
  project: Project,
  inFunctions: FunctionResults = new Map(),
  ofDsl = checkProject(project),
): CheckResult {
  const result = withFunctions(ofDsl, inFunctions);
  const comments = commentFinders(workspace)(project, inFunctions);
  // A rule that failed may have had a finding to silence.
  if (comments.length === 0 || result.failures.length > 0) return result;
  const keyOf = (file: string, lineStart: number, code: string) => `${file} ${lineStart} ${code}`;
  const commented = new Set(comments.map(({ at }) => at.file));
  const used = new Set(
    result.findings
      .filter(({ at }) => commented.has(at.file))
      .flatMap((finding) =>
        linesSilencing(project, finding).map((start) =>
          keyOf(finding.at.file, start, finding.code),
        ),
      ),
  );
  const hints = comments.flatMap((comment) =>
    hintsFor(
      comment,
      (code) =>
        used.has(keyOf(comment.at.file, comment.lineStart, code)) ||
        (isAboutFunctions(code) && !inFunctions.has(comment.at.file)),
    ),
  );
  return { ...result, findings: [...result.findings, ...hints].sort(byPlace) };
}
