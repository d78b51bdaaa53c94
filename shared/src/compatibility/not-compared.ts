/** The parts of a project that a comparison could not see, so that "no change" claims no more than is known. */
import { unique } from "../collections";
import type { Domain } from "../model/model";
import type { Project } from "../model/project";
import { allChecks, type Check } from "../policies/policy";
import { authorizationOf } from "../policies/read";
import { code, listOf } from "../prose";
import { SIDES } from "../sides/index";
import { apiOf } from "./api";
import type { ApiPart } from "./parts";
import type { WebApiPair } from "./web/index";
import { modulesMentioning } from "./web/web-api";

export interface NotCompared {
  message: string;
  /** The full list of names. The message itself has only the first few. */
  subjects: string[];
}

const MOST_NAMED = 4;

function about(what: string, names: string[]): NotCompared[] {
  const subjects = unique(names).sort();
  const rest = subjects.length - MOST_NAMED;
  const named = [...subjects.slice(0, MOST_NAMED).map(code), ...(rest > 0 ? [`${rest} more`] : [])];
  return subjects.length > 0 ? [{ message: `${what}: ${listOf(named)}.`, subjects }] : [];
}

/** The paths, such as `Ticket.price`, of the parts whose type cannot be read. */
function ofUnknownType(parts: ApiPart[], outer: string[] = []): string[] {
  return parts.flatMap((part) => {
    const path = [...outer, part.key].filter(Boolean);
    return part.form === undefined ? path.join(".") : ofUnknownType(part.parts, path);
  });
}

function sourceOf(project: Project, module: string): string | undefined {
  const at = project.module(module)?.syntax.at;
  return at && project.sources.text(at.file)?.slice(at.start, at.end);
}

/** Whether a check holds a function or an unknown, which its `source` shows as `…`. */
const isOpaque = (check: Check) => check.key !== check.source;

export function notCompared(old: Project, now: Project, webApis: WebApiPair[]): NotCompared[] {
  const inBoth = (names: (project: Project) => string[]) => [old, now].flatMap(names);
  const resourcesWhere = (test: (project: Project, name: string) => unknown) =>
    inBoth((project) => project.resourceNames().filter((name) => test(project, name)));
  const domainsWhere = (test: (project: Project, domain: Domain) => boolean) =>
    inBoth((project) =>
      project.domainNames().filter((name) => {
        const domain = project.domain(name);
        return domain && test(project, domain);
      }),
    );

  const rpcParts = [old, now].flatMap((project) => SIDES.flatMap((side) => apiOf(project, side)));
  const models = webApis.flatMap(({ before, after }) => [before, after]);
  const parts = [
    ...rpcParts,
    ...models.flatMap(({ operations, types }) => [...operations.map(({ part }) => part), ...types]),
  ];
  const customChecks = unique(
    now
      .resourceNames()
      .flatMap((name) => allChecks(authorizationOf(now, name)))
      .flatMap((check) => (check.kind === "custom" && !isOpaque(check) ? check.name : [])),
  );
  const edited = customChecks.filter((name) => {
    const before = sourceOf(old, name);
    return before !== undefined && before !== sourceOf(now, name);
  });

  return [
    ...about("The code of these custom checks, which has changed", edited),
    ...about(
      "The code of custom checks",
      customChecks.filter((name) => !edited.includes(name)),
    ),
    ...about(
      "Policies that cannot be read in full, or that an extension may add",
      resourcesWhere((project, name) => {
        const authorization = authorizationOf(project, name);
        const { hasAuthorizer, doubts } = authorization;
        return (hasAuthorizer && doubts.length > 0) || allChecks(authorization).some(isOpaque);
      }),
    ),
    ...about(
      "Fields and inputs that were added to or removed from these, which cannot be read in full",
      parts
        .filter(({ noun, incomplete }) => incomplete && ["type", "channel"].includes(noun))
        .map(({ origin }) => origin.name),
    ),
    ...about(
      "Added and removed RPC actions, since these domains cannot be read in full",
      domainsWhere(
        (project, { name, gaps }) =>
          rpcParts.length > 0 && gaps.length > 0 && project.isActiveDomain(name),
      ),
    ),
    ...about("Types and operations that cannot be read", ofUnknownType(parts)),
    ...webApis.flatMap(({ api, before, after }) => [
      ...about(`${api.title} operations that cannot be read, in`, [
        ...before.gaps.keys(),
        ...after.gaps.keys(),
      ]),
      { message: `In ${api.title}: ${api.limits}.`, subjects: [] },
    ]),
    ...about(
      "The tools of AshAi",
      domainsWhere((_, { extensions }) => extensions.includes("AshAi")),
    ),
    ...about(
      "Plain Phoenix routes and plugs",
      inBoth((project) =>
        modulesMentioning(project, /^ {0,2}use (Phoenix\.Router|[\w.]+, :router)\b/m),
      ),
    ),
  ];
}
