import { lastSegment } from "../../../shared/src/elixir/aliases";
import { atomSource } from "../../../shared/src/elixir/quoted-text";
import type { Domain, Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { suggestedRpcName } from "../../../shared/src/rules/exposure/fixes/expose";
import { LIBRARIES, type Side } from "../../../shared/src/sides/index";

function notConfigured(domain: string): string[] {
  return [
    `${domain} is not in \`ash_domains\`, so codegen passes it by.`,
    "Add it to that list in config/config.exs.",
  ];
}

/** Lines that say why a resource is absent from a client, and how to expose it. */
export function whyResourceIsAbsent(project: Project, resource: Resource, side: Side): string[] {
  const { resourceExtension, rpcExtension, section, rpcSection } = LIBRARIES[side];
  const [block] = project.blocksExposing(side, resource.name);
  if (block) return notConfigured(block.domain);
  if (resource.embedded)
    return [
      `${resource.name} is embedded, and no exposed resource holds it.`,
      "It appears here once it is the type of a public field of one.",
    ];

  const short = lastSegment(resource.name);
  const [action] = resource.actions.filter((candidate) => candidate.public);
  const prepare = [
    `Add ${resourceExtension} to its extensions, and name it:`,
    "",
    `    ${section} do`,
    `      type_name "${short}"`,
    "    end",
    "",
  ];
  return [
    `${resource.name} is not exposed: no domain lists it in \`${rpcSection}\`.`,
    "",
    ...(resource.clients[side].hasExtension ? [] : prepare),
    `In ${resource.domain ?? "its domain"}, which needs the ${rpcExtension} extension, add:`,
    "",
    `    ${rpcSection} do`,
    `      resource ${resource.name} do`,
    `        rpc_action ${atomSource(suggestedRpcName(resource, action))}, ${atomSource(action?.name ?? "read")}`,
    "      end",
    "    end",
  ];
}

export function whyDomainIsAbsent(project: Project, domain: Domain, side: Side): string[] {
  if (!project.isActiveDomain(domain.name)) return notConfigured(domain.name);
  const { rpcExtension, rpcSection } = LIBRARIES[side];
  return [
    `${domain.name} exposes no resources.`,
    `List them in a \`${rpcSection}\` section, with the ${rpcExtension} extension.`,
  ];
}
