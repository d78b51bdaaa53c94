import { compareText, isPresent, uniqueBy } from "../collections";
import { spanKey } from "../elixir/span";
import {
  membership,
  perOwner,
  placelessQueryBy,
  query,
  queryBy,
  stableQuery,
  transient,
} from "../memo";
import type { Project } from "../model/project";
import { formatterDoubt } from "../naming/client-names";
import { declaringModules } from "../references/declarations";
import { SIDES } from "../sides";
import { RULES } from "./index";
import type { Finding, Problem, Rule } from "./rule";
import { unreadableSource } from "./setup/unreadable-source";
import { followsFromSlip } from "./slips";

export interface CheckResult {
  findings: Finding[];
  /** The errors of rules that threw. Such a rule reports nothing for that module, and the rest go on. */
  failures: string[];
}

interface Run extends CheckResult {
  /** The rules that found something, or threw. */
  reporters: Rule[];
}

export function createChecker(project: Project, rules: Rule[]) {
  const { sources } = project;
  const isListed = membership(() => [
    ...sources.files(),
    ...project.config().files,
    sources.manifestFile(),
  ]);
  const isOwn = (file: string) => isListed(file) || file.endsWith("/mix.exs");

  function toFinding(rule: Rule, problem: Problem): Finding | undefined {
    const related = problem.related ?? [];
    // A fault inside a dependency is shown where the project uses it.
    const at = [problem, ...related].find((place) => isOwn(place.at.file))?.at;
    if (!at) return undefined;
    // A file that does not parse gets no other finding.
    if (rule !== unreadableSource && at.file.endsWith(".ex") && sources.summary(at.file)?.problem)
      return undefined;
    return {
      code: rule.code,
      severity: problem.severity ?? rule.severity,
      message: problem.message,
      alwaysFixed: problem.alwaysFixed,
      at,
      related: at === problem.at ? related : [{ at: problem.at, message: "It is declared here." }],
      fixes: () =>
        (problem.fixes?.() ?? [])
          .filter(isPresent)
          .filter(({ changes }) =>
            changes.every(({ kind, at }) => kind === "create-file" || isOwn(at.file)),
          ),
    };
  }

  const applies = ({ since, before, readsClientNames }: Rule) =>
    (!since || project.supports(since)) &&
    !(before && project.supports(before)) &&
    !(readsClientNames && SIDES.some((side) => formatterDoubt(project, side)));
  const applicable = stableQuery(() => rules.filter(applies));

  function runAll(
    subject: string,
    check: (rule: Rule) => Problem[] | undefined,
    chosen: Rule[],
  ): Run {
    const result: Run = { findings: [], failures: [], reporters: [] };
    const count = () => result.findings.length + result.failures.length;
    for (const rule of chosen) {
      const before = count();
      try {
        for (const problem of check(rule) ?? []) {
          const finding = toFinding(rule, problem);
          if (finding) result.findings.push(finding);
        }
      } catch (error) {
        result.failures.push(
          `${rule.code} failed on ${subject}: ${error instanceof Error ? error.stack : String(error)}`,
        );
      }
      if (count() > before) result.reporters.push(rule);
    }
    return result;
  }

  const byCode = new Map(rules.map((rule) => [rule.code, rule]));

  function checkModule(name: string, chosen: Rule[]): Run {
    // A module's own rules also read its text and its function bodies, which no signature holds.
    project.index.syntax(name);
    const [resource, domain] = [project.resource(name), project.domain(name)];
    const run = runAll(
      name,
      (rule) =>
        rule.module?.(name, project) ??
        (resource ? rule.resource?.(resource, project) : domain && rule.domain?.(domain, project)),
      chosen,
    );
    const sections = (resource ?? domain)?.sections ?? [];
    const isConsequence = (finding: Finding) =>
      byCode.get(finding.code)?.yieldsToSlips && followsFromSlip(finding, run.findings, sections);
    return { ...run, findings: run.findings.filter((finding) => !isConsequence(finding)) };
  }

  /**
   * First finds the rules that report anything, in a placeless query, so that an edit which only moves
   * text rechecks nothing. Only those rules then run again, to get current places and fixes.
   */
  function inTwoSteps(keys: () => string[], check: (key: string, among: Rule[]) => Run) {
    const withAll = transient((key: string) => check(key, applicable()));
    const reporters = placelessQueryBy((key) => withAll(key).reporters);
    const results = queryBy((key) => {
      const chosen = reporters(key);
      return withAll.ifAtHand(key)?.value ?? check(key, chosen);
    });
    const hasFindings = (key: string) => reporters(key).length > 0;
    const reported = query(() => keys().filter(hasFindings));
    return { hasFindings, reported, results, all: () => reported().map(results) };
  }

  const modules = stableQuery(() => declaringModules(project));
  const isChecked = membership(modules);
  const moduleChecks = inTwoSteps(modules, checkModule);
  const projectChecks = inTwoSteps(
    () => rules.flatMap((rule) => (rule.project ? rule.code : [])),
    (code, among) =>
      runAll(
        sources.root,
        (rule) => rule.project?.(project),
        among.filter((rule) => rule.code === code),
      ),
  );
  const ofProject = query(projectChecks.all);
  const yielding = new Set(rules.filter((rule) => rule.yieldsToErrors).map((rule) => rule.code));

  function merge(results: CheckResult[]): CheckResult {
    const findings = uniqueBy(
      results.flatMap((result) => result.findings),
      ({ code, at, message }) => code + spanKey(at) + message,
    );
    const refused = new Set(
      findings
        .filter(({ code, severity }) => severity === "error" && !yielding.has(code))
        .flatMap(({ at, related }) => [at, ...related.map((other) => other.at)].map(spanKey)),
    );
    return {
      findings: findings
        .filter(({ code, at }) => !yielding.has(code) || !refused.has(spanKey(at)))
        .sort((a, b) => compareText(a.at.file, b.at.file) || a.at.start - b.at.start),
      failures: results.flatMap((result) => result.failures),
    };
  }

  return {
    all: query(() => merge([...moduleChecks.all(), ...ofProject()])),
    modules,
    hasFindings: moduleChecks.hasFindings,
    withFindings: moduleChecks.reported,
    only(wanted: string[]) {
      const { hasFindings, results } = moduleChecks;
      const ofModules = wanted.flatMap((one) =>
        isChecked(one) && hasFindings(one) ? results(one) : [],
      );
      return merge([...ofModules, ...ofProject()]);
    },
    firstErrorsIn: queryBy((file) => {
      const strict = applicable().filter(({ severity }) => severity === "error");
      return merge(project.index.modulesIn(file).map((name) => checkModule(name, strict)));
    }),
  };
}

const checkers = perOwner((project: Project) => createChecker(project, RULES));

export function checkProject(project: Project): CheckResult {
  return checkers(project).all();
}

/** The resources, domains, types and typed modules that the rules run on. */
export function checkedModules(project: Project): string[] {
  return checkers(project).modules();
}

/** Checks one module ahead of `checkProject`, so that a large project can be checked in short slices. */
export function hasFindings(project: Project, module: string): boolean {
  return checkers(project).hasFindings(module);
}

export function modulesWithFindings(project: Project): string[] {
  return checkers(project).withFindings();
}

/** Like `checkProject`, but the rules run on the given modules only, and on the project as a whole. */
export function checkModules(project: Project, modules: string[]): CheckResult {
  return checkers(project).only(modules);
}

/** Runs only the error rules, and only on a file's modules, so that most of the project need not be read. */
export function firstErrorsIn(project: Project, file: string): CheckResult {
  return checkers(project).firstErrorsIn(file);
}
