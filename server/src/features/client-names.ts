import { unique, uniqueBy } from "../../../shared/src/collections";
import { clientFields } from "../../../shared/src/introspection/fields";
import type { Project } from "../../../shared/src/model/project";
import { clientNames } from "../../../shared/src/naming/client-names";
import type { Position } from "../../../shared/src/protocol";
import { allSymbols, symbolsIn } from "../../../shared/src/references/declarations";
import { mappedNames, spellingsOf } from "../../../shared/src/references/spellings";
import type { Named } from "../../../shared/src/references/symbols";
import { SIDES } from "../../../shared/src/sides/index";
import type { Workspace } from "../workspace/workspace";
import { allResources, resourcesBuiltFrom } from "./modules-at";

/** Inlay hints that show the client name after each declaration that a mapping renames. */
export function mappedNameHints(
  workspace: Workspace,
  file: string,
): { position: Position; label: string }[] {
  const project = workspace.projectOf(file);
  if (!project) return [];
  const modules = (project.sources.summary(file)?.modules ?? []).map(
    (module) => resourcesBuiltFrom(project, module)[0]?.name ?? module.name,
  );
  const hints = unique(modules)
    .flatMap((module) => symbolsIn(project, module))
    .filter(({ declared }) => declared.nameAt.file === file)
    .flatMap((symbol) => {
      const names = unique(SIDES.flatMap((side) => mappedNames(project, side, symbol)));
      const place = names.length > 0 && workspace.positions.locate(symbol.declared.nameAt);
      return place ? [{ position: place.range.end, label: `→ ${names.join(" | ")}` }] : [];
    });
  return uniqueBy(hints, (hint) => JSON.stringify(hint));
}

function clientNameOf(project: Project, symbol: Named): string | undefined {
  const [mapped] = SIDES.flatMap((side) => mappedNames(project, side, symbol));
  if (symbol.kind === "rpc")
    return (
      spellingsOf(project, symbol)[0] ??
      clientNames(project, symbol.declared.side).format(symbol.declared.name)
    );
  const isSeen =
    !("resource" in symbol) ||
    (SIDES.some((side) => symbol.resource.clients[side].hasExtension) &&
      (symbol.kind !== "field" || clientFields(symbol.resource).includes(symbol.declared)) &&
      (symbol.kind !== "argument" || symbol.declared.public));
  return isSeen ? (mapped ?? spellingsOf(project, symbol)[0]) : undefined;
}

function containerOf(symbol: Named): string {
  if ("resource" in symbol) return symbol.resource.name;
  if (symbol.kind === "member") return "";
  if (symbol.kind === "route argument") return symbol.route.owner;
  return symbol.kind === "route" ? symbol.declared.owner : symbol.declared.resource;
}

/** The declarations that a client sees, under their client names. */
export function clientSymbolsOf(project: Project) {
  const types = allResources(project).flatMap((resource) => {
    const side = SIDES.find((one) => resource.clients[one].hasExtension);
    if (!side) return [];
    return {
      name: clientNames(project, side).resourceType(resource),
      kind: "resource" as const,
      container: resource.name,
      at: resource.nameAt,
    };
  });
  const members = allSymbols(project).flatMap((symbol) => {
    const name = clientNameOf(project, symbol);
    const container = containerOf(symbol);
    return name ? [{ name, kind: symbol.kind, container, at: symbol.declared.nameAt }] : [];
  });
  return [...types, ...members];
}
