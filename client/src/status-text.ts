import type { Clients, ProjectStatus, Status } from "../../shared/src/protocol";

const UNKNOWNS_IN_TOOLTIP = 8;
const REASONS_IN_TOOLTIP = 3;

export const count = (number: number, noun: string) =>
  `${number} ${noun}${number === 1 ? "" : "s"}`;

/** The text of the status item, without its icon. */
export function statusSummary(
  { resources, projects, unknowns }: Status,
  { outdated, notCompared }: Clients,
): string {
  const versions = [...new Set(projects.flatMap((one) => one.ashTypescript?.version ?? []))];
  const partly = projects.reduce((sum, one) => sum + (one.partlyChecked?.resources ?? 0), 0);
  const facts = [
    count(resources, "resource"),
    partly > 0 && `${partly} partly checked`,
    versions.length > 0 && `ash_typescript ${versions.join(" and ")}`,
    unknowns.length > 0 && `${unknowns.length} unknown`,
    outdated.length > 0 && "client out of date",
    notCompared.some(({ isMissing }) => isMissing) && "no client found",
  ];
  return facts.filter(Boolean).join(", ");
}

function whyPartlyChecked({
  resources,
  reasons,
}: NonNullable<ProjectStatus["partlyChecked"]>): string {
  const shown = reasons.slice(0, REASONS_IN_TOOLTIP).join("; ").replaceAll("`", "");
  const more = reasons.length - REASONS_IN_TOOLTIP;
  return `${count(resources, "resource")} only partly checked: ${shown}${more > 0 ? `; and ${more} more` : ""}.`;
}

/** With several projects, each project's lines are indented below its name. */
function projectLines(project: ProjectStatus, { outdated, notCompared }: Clients): string[] {
  const { uri, name, resources, ashTypescript } = project;
  const isOwn = ({ projectUri }: { projectUri: string }) => projectUri === uri;
  const lines = [
    ...(ashTypescript ? [`Going by ${ashTypescript.description}.`] : []),
    ...(project.partlyChecked ? [whyPartlyChecked(project.partlyChecked)] : []),
    ...(outdated.some(isOwn) ? ["The client on disk is out of date."] : []),
    ...notCompared.filter(isOwn).map(({ message }) => message),
  ];
  return name === undefined
    ? lines
    : [`${name}: ${count(resources, "resource")}.`, ...lines.map((line) => `\u2003${line}`)];
}

/** `unknowns` holds a line for each unknown of the status. */
export function statusTooltip(
  { resources, projects }: Status,
  clients: Clients,
  unknowns: string[],
): string {
  const more = unknowns.length - UNKNOWNS_IN_TOOLTIP;
  return [
    `${count(resources, "resource")} in ${count(projects.length, "mix project")}.`,
    ...projects.flatMap((project) => projectLines(project, clients)),
    ...unknowns.slice(0, UNKNOWNS_IN_TOOLTIP),
    ...(more > 0 ? [`The log lists ${more} more.`] : []),
    clients.outdated.length > 0
      ? "Click to see how the client differs from the source."
      : "Click for the log.",
  ].join("\n");
}

/** Why each client was not compared. With several projects, each reason starts with its project's name. */
export function whyNotCompared(projects: ProjectStatus[], { notCompared }: Clients): string[] {
  return notCompared.map(({ projectUri, message }) => {
    const name = projects.find(({ uri }) => uri === projectUri)?.name;
    return name === undefined ? message : `${name}: ${message}`;
  });
}
