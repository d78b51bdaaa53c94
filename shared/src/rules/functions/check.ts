import { NONE } from "../../collections";
import type { Fix } from "../../editing/change";
import { lastSegment } from "../../elixir/aliases";
import {
  comparedQueryBy,
  membership,
  perOwner,
  placelessQueryBy,
  queryFor,
  queryForBy,
  stableQueryBy,
} from "../../memo";
import type { Project } from "../../model/project";
import type { CodeSite } from "../../references/code/code-site";
import { provedSites } from "../../references/code/sites";
import { definitionsIn } from "../../references/interfaces";
import type { Finding } from "../rule";
import type { CheckResult } from "../run";
import { didYouMean, nearMissAmong, suggest } from "../support/did-you-mean";
import { code } from "../support/wording";
import { isMeantToFail, isMeantToRaise } from "./expected-errors";
import { FUNCTION_RULES, RULE_OF_SITE } from "./index";

const NOTHING: CheckResult = { findings: NONE, failures: NONE };

/** The last segments of the resources, domains and namespaces of code interfaces. */
const segmentList = queryForBy(
  (project: Project) =>
    [...project.resourceNames(), ...project.domainNames()]
      .flatMap((host) => [
        host,
        ...[...definitionsIn(project, host).values()].flat().flatMap((one) => one.namespace ?? []),
      ])
      .map(lastSegment),
  comparedQueryBy,
);
const segments = queryFor((project: Project) => new Set(segmentList(project, "")));

const PROSE = /^[ \t]*(?:#(?!\{).*|@(?:module)?doc (?:~S)?"""[^]*?""")/gm;
/** The end of a module's name, such as `Book` in `Lend.Book.get` and in `Lend.{Book, Loan}`. */
const LAST_SEGMENT = /\b[A-Z]\w*\b(?!\.[A-Z{])/g;

/** Whether a file is worth parsing: it has code that runs, and that names Ash, a resource or a domain. */
const mayUseAsh = queryForBy((project: Project, file) => {
  const text = (project.sources.text(file) ?? "").replace(PROSE, "");
  if (file.endsWith(".ex") && !/\b(defp?|fn)\b|&/.test(text)) return false;
  if (/\bAsh(Phoenix)?\./.test(text)) return true;
  const names = segments(project);
  return text.match(LAST_SEGMENT)?.some((word) => names.has(word)) ?? false;
});

const PUT = /\bMap\.put(?:_new)?\(\s*(?:([\w.&]+),\s*)?:(\w+[?!]?)/g;
const NO_RECORD = /attrs|params|args|input|opts|context|meta|payload/;

/** Whether any code may add a key to a record with `Map.put`, as an action's hook may. */
const isPutSomewhere = perOwner(({ sources }: Project) => {
  const keysIn = stableQueryBy((file) =>
    [...(sources.text(file) ?? "").matchAll(PUT)].flatMap(([, target = "", key = ""]) =>
      NO_RECORD.test(target) ? [] : key,
    ),
  );
  return membership(() => sources.files().flatMap(keysIn));
});

/** Builds the closure outside `findingAt`, so that a finding does not keep the file's syntax in memory. */
const always = (fixes: Fix[]) => () => fixes;

function findingAt(site: CodeSite): Finding | undefined {
  const { name, at, kind, objection } = site;
  const candidates = site.candidates();
  const slip = nearMissAmong(name, candidates);
  if (!objection || (objection.needsNearMiss && !slip)) return undefined;
  // `site.meant` is set if the name exists and is wrong in another way, so it was not misspelt.
  const { hint, fix } = site.meant
    ? suggest(site, objection.remedy)
    : didYouMean(site, candidates, objection.remedy ?? slip);
  const { code: ruleCode, severity } = RULE_OF_SITE[kind];
  return {
    code: ruleCode,
    severity,
    at,
    message: `${code(name)} ${objection.problem}.${hint}`,
    related: NONE,
    fixes: always(fix ? [fix] : NONE),
  };
}

function findingsIn(project: Project, file: string): Finding[] {
  const summary = project.sources.summary(file);
  if (!summary || summary.problem) return NONE;
  const body = summary.takeBody();
  const isTest = /(^|\/)test\/|_test\.exs$/.test(file.slice(project.sources.root.length));
  // Options that are built up elsewhere in the file may let any input pass.
  const maySkipInputs = /:skip_unknown_inputs\b/.test(summary.text);
  const isExcused = ({ kind, name, at }: CodeSite) =>
    (kind === "input" && maySkipInputs) ||
    (kind === "record key" && isPutSomewhere(project)(name)) ||
    // A missing key or function raises, so a match on `{:error, …}` does not excuse it.
    (kind === "record key" || kind === "function"
      ? isMeantToRaise(body, at)
      : isMeantToFail(body, at, isTest));
  return provedSites(project, file, body).flatMap(
    (site) => (site.objection && !isExcused(site) && findingAt(site)) || [],
  );
}

/**
 * Checks the plain Elixir of one file. All findings are in that file, so the query is placeless: an
 * edit that only moves the text of a resource does not run it again.
 */
export const checkFunctions = queryForBy((project: Project, file): CheckResult => {
  try {
    const isChecked = project.packages.hasKnownAsh() && mayUseAsh(project, file);
    const findings = isChecked ? findingsIn(project, file) : NONE;
    return findings.length > 0 ? { findings, failures: NONE } : NOTHING;
  } catch (error) {
    const cause = error instanceof Error ? error.stack : String(error);
    const failures = FUNCTION_RULES.map((rule) => `${rule.code} failed on ${file}: ${cause}`);
    return { findings: NONE, failures };
  }
}, placelessQueryBy);
