import { unique } from "../collections";
import { encloses } from "../elixir/span";
import { unreadIn, type Missing } from "./unread";
import { activeBlocks, endpointOf } from "../introspection/actions";
import type { Domain } from "../model/model";
import type { Project } from "../model/project";
import { formatterDoubt } from "../naming/client-names";
import { LIBRARIES, type Side } from "../sides/index";
import { missingTypedModules } from "./typescript/missing";

const OWN_CHECKS: Partial<Record<Side, (project: Project) => Missing[]>> = {
  typescript: missingTypedModules,
};

function inDomain(project: Project, side: Side, name: string): Missing[] {
  const domain = project.domain(name);
  // A domain of a dependency that is not fetched is unlikely to have this project's RPC actions.
  const isOwn = project.domainNames().some((other) => other.split(".")[0] === name.split(".")[0]);
  if (!domain)
    return isOwn || project.index.mayDeclare(name)
      ? [{ message: `The domain ${name} was not found.` }]
      : [];
  const { rpcSection } = LIBRARIES[side];
  const sections = domain.sections.filter((section) => section.name === rpcSection);
  return domain.gaps
    .filter((gap) => sections.some(({ at }) => encloses(at, gap.at)))
    .map((gap) => unreadIn(`\`${rpcSection}\` in ${name}`, gap));
}

function ofResource(project: Project, side: Side, name: string): Missing[] {
  const blocks = activeBlocks(project, side, name);
  if (!project.resource(name))
    return [
      {
        message: `The resource ${name} was not found. Its file may be unreadable, ignored by git, or in a dependency that is not fetched.`,
        at: blocks[0]?.nameAt,
      },
    ];
  return blocks
    .flatMap(({ actions, queries }) => [...actions, ...queries])
    .filter((rpc) => !endpointOf(project, rpc))
    .map((rpc) => ({
      message: `The action \`${rpc.action.name}\` of ${name}, which \`${rpc.name}\` runs, was not found.`,
      at: rpc.nameAt,
    }));
}

/** The resources and actions that a domain exposes, and that were not found or could not be read. */
export function missingFromDomain(project: Project, side: Side, domain: Domain): Missing[] {
  const resources = unique(domain.exposed[side].map(({ name }) => name));
  return [
    ...inDomain(project, side, domain.name),
    ...resources.flatMap((name) => ofResource(project, side, name)),
  ];
}

/** The reasons why a side's client may lack declarations of the real codegen, or have other names. */
export function missingFromClient(project: Project, side: Side): Missing[] {
  const doubt = formatterDoubt(project, side);
  const formatter = project.writtenSetting(LIBRARIES[side].app, "output_field_formatter");
  return [
    ...project.activeDomainNames().flatMap((name) => inDomain(project, side, name)),
    ...project.exposedResourceNames[side]().flatMap((name) => ofResource(project, side, name)),
    ...(OWN_CHECKS[side]?.(project) ?? []),
    ...(doubt ? [{ message: doubt, at: formatter?.at }] : []),
  ];
}
