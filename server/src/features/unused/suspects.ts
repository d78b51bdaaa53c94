import { byName } from "../../../../shared/src/collections";
import type { Action, Resource, RpcAction } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { definesOf, type Define } from "../../../../shared/src/references/calls/defines";
import { SIDES } from "../../../../shared/src/sides/index";

/** A declaration that is unused unless a search finds a use. */
export type Suspect = { module: string } & (
  | { kind: "action"; declared: Action }
  | { kind: "define"; declared: Define }
  | { kind: "rpc"; declared: RpcAction }
);

/** The packages that run an action only if it is primary or is named in the source. */
const RUNS_NAMED_ACTIONS =
  /^Ash(Archival|Cloak|Graphql|JsonApi|KotlinMultiplatform|Oban|PaperTrail|Phoenix|Postgres|Sqlite|StateMachine|Typescript)?(\.|$)/;

/** AshAdmin runs every action, and AshDoubleEntry runs some under fixed names. Any other extension may do either. */
function mayRunAnyAction(project: Project, resource: Resource): boolean {
  const domain = project.domain(resource.domain ?? "");
  return [resource, ...(domain ? [domain] : [])].some(
    ({ extensions, gaps }) =>
      gaps.length > 0 || extensions.some((one) => !RUNS_NAMED_ACTIONS.test(one)),
  );
}

/** The users of a Hex package are all in other projects. */
function isPublished({ sources }: Project): boolean {
  return sources
    .mixProjects()
    .some(({ root }) => /^[^#\n]*\bpackage:/m.test(sources.text(`${root}/mix.exs`) ?? ""));
}

export function rpcActionsOf(project: Project, domain: string): RpcAction[] {
  return SIDES.flatMap((side) => project.domain(domain)?.exposed[side] ?? []).flatMap(
    ({ actions }) => actions,
  );
}

/** The declarations that a file writes out for its own modules, and that could be proved unused. */
export function suspectsIn(project: Project, file: string): Suspect[] {
  if (!project.index.dslFiles().includes(file) || isPublished(project)) return [];
  const text = project.sources.summary(file)?.text ?? "";
  return project.index
    .modulesIn(file)
    .flatMap((module): Suspect[] => {
      const resource = project.resource(module);
      // Ash runs a primary action wherever none is named: for `Ash.get`, loads and managed relationships.
      const actions =
        resource && !mayRunAnyAction(project, resource)
          ? resource.actions.filter(({ primary, addedBy }) => !primary && !addedBy)
          : [];
      return [
        ...actions.map((declared): Suspect => ({ kind: "action", module, declared })),
        ...definesOf(project, module).map((declared): Suspect => ({
          kind: "define",
          module,
          declared,
        })),
        ...rpcActionsOf(project, module).map((declared): Suspect => ({
          kind: "rpc",
          module,
          declared,
        })),
      ];
    })
    .filter(
      ({ declared: { name, nameAt: at } }) =>
        at.file === file && text.slice(at.start, at.end) === name,
    );
}

/** Names a suspect without a place, so that it can be found again after an edit. */
export interface SuspectId {
  kind: Suspect["kind"];
  module: string;
  name: string;
}

export function declarationOf(project: Project, { kind, module, name }: SuspectId) {
  if (kind === "action") return byName(project.resource(module)?.actions, name);
  return kind === "define"
    ? byName(definesOf(project, module), name)
    : byName(rpcActionsOf(project, module), name);
}
