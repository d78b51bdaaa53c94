import { compareText, isPresent, uniqueBy } from "../collections";
import { spanKey } from "../elixir/span";
import { membership, perOwner, query, queryBy, stableQuery } from "../memo";
import type { Project } from "../model/project";
import { formatterDoubt } from "../naming/client-names";
import { declaringModules } from "../references/declarations";
import { SIDES } from "../sides";
import { RULES } from "./index";
import type { Finding, Problem, Rule } from "./rule";
import { unreadableSource } from "./setup/unreadable-source";

export interface CheckResult {
  findings: Finding[];
  /** The errors of rules that threw. Such a rule reports nothing for that module, and the rest go on. */
  failures: string[];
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
    if (
      !at ||
      (rule !== unreadableSource && at.file.endsWith(".ex") && sources.summary(at.file)?.problem)
    )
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

  function runAll(
    subject: string,
    check: (rule: Rule) => Problem[] | undefined,
    chosen = rules,
  ): CheckResult {
    const result: CheckResult = { findings: [], failures: [] };
    for (const rule of chosen) {
      try {
        if (!applies(rule)) continue;
        for (const problem of check(rule) ?? []) {
          const finding = toFinding(rule, problem);
          if (finding) result.findings.push(finding);
        }
      } catch (error) {
        result.failures.push(
          `${rule.code} failed on ${subject}: ${error instanceof Error ? error.stack : String(error)}`,
        );
      }
    }
    return result;
  }

  function checkModule(name: string, chosen = rules): CheckResult {
    const [resource, domain] = [project.resource(name), project.domain(name)];
    return runAll(
      name,
      (rule) =>
        rule.module?.(name, project) ??
        (resource ? rule.resource?.(resource, project) : domain && rule.domain?.(domain, project)),
      chosen,
    );
  }
  const moduleChecks = queryBy((name) => checkModule(name));
  const modules = stableQuery(() => declaringModules(project));
  const allModules = () => modules().map(moduleChecks);
  const projectChecks = rules
    .filter((rule) => rule.project)
    .map((rule) => query(() => runAll(sources.root, () => rule.project?.(project), [rule])));
  const yielding = new Set(rules.filter((rule) => rule.yieldsToErrors).map((rule) => rule.code));

  function merge(all: CheckResult[]): CheckResult {
    const results = all.filter(({ findings, failures }) => findings.length + failures.length > 0);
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
    all: query(() => merge([...allModules(), ...projectChecks.map((check) => check())])),
    ofModule: moduleChecks,
    firstErrorsIn(file: string) {
      const strict = rules.filter(({ severity }) => severity === "error");
      return merge(project.index.modulesIn(file).map((name) => checkModule(name, strict)));
    },
  };
}

const checkers = perOwner((project: Project) => createChecker(project, RULES));

export function checkProject(project: Project): CheckResult {
  return checkers(project).all();
}

/** Checks one module ahead of `checkProject`, so that a start can be done in short slices. */
export function prepareCheck(project: Project, module: string): void {
  checkers(project).ofModule(module);
}

/** The errors that a file's modules show by themselves, for which most of a project need not be read. */
export function firstErrorsIn(project: Project, file: string): CheckResult {
  return checkers(project).firstErrorsIn(file);
}
