import { isPresent, unique } from "../../../shared/src/collections";
import { endpointOf } from "../../../shared/src/introspection/actions";
import type { Declared, Domain } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { clientNames } from "../../../shared/src/naming/client-names";
import type { ExplorerNode, Location } from "../../../shared/src/protocol";
import { DEFAULT_SIDE, LIBRARIES, SIDES } from "../../../shared/src/sides/index";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { shownLanguages } from "./languages";
import { allDomains } from "./modules-at";
import { projectName } from "./project-name";

const { compare } = new Intl.Collator("en", { numeric: true });

function sorted(nodes: ExplorerNode[]): ExplorerNode[] {
  return nodes
    .map((node) => ({ ...node, children: sorted(node.children) }))
    .sort((a, b) => compare(a.project ?? "", b.project ?? "") || compare(a.label, b.label));
}

/** The tree of domains, their resources and the RPC actions of those, sorted by project and then by name. */
export function explorerTree(
  workspace: Workspace,
  toLocation: (place: FileRange) => Location,
): ExplorerNode[] {
  function locationOf(declared: Declared | undefined): Location | undefined {
    const place = declared && workspace.positions.locate(declared.nameAt);
    return place && toLocation(place);
  }

  const languageOf = (project: Project) =>
    shownLanguages(workspace, project)[0]?.id ?? DEFAULT_SIDE;

  function resourcesOf(project: Project, domain: Domain): ExplorerNode[] {
    const blocks = SIDES.flatMap((side) => domain.exposed[side]);
    const hasBoth = SIDES.every((side) => domain.exposed[side].length > 0);
    return unique([...domain.resources, ...blocks.map(({ name }) => name)]).map((name) => ({
      kind: "resource",
      label: name.replace(`${domain.name}.`, ""),
      detail: blocks.some((block) => block.name === name) ? "" : "not exposed",
      location: locationOf(project.resource(name)),
      language: languageOf(project),
      children: blocks
        .filter((block) => block.name === name)
        .flatMap(({ actions }) => actions)
        .map((rpc) => {
          const type = endpointOf(project, rpc)?.action.type;
          const does = type === "action" ? "generic" : (type ?? "unknown");
          return {
            kind: "action",
            label: clientNames(project, rpc.side).functionName(rpc.name),
            detail: hasBoth ? `${does}, ${LIBRARIES[rpc.side].language}` : does,
            location: locationOf(rpc),
            language: rpc.side,
            rpc: { action: rpc.name, side: rpc.side },
            children: [],
          };
        }),
    }));
  }

  const domains = workspace.projects().flatMap((project): ExplorerNode[] => {
    const name = projectName(workspace, project);
    return allDomains(project).map((domain) => ({
      kind: "domain",
      label: domain.name,
      detail: [name, !project.isActiveDomain(domain.name) && "not in ash_domains"]
        .filter(isPresent)
        .join(", "),
      project: name,
      location: locationOf(domain),
      language: languageOf(project),
      children: resourcesOf(project, domain),
    }));
  });
  return sorted(domains);
}
