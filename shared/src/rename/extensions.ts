import { byName } from "../collections";
import { atomSource } from "../elixir/quoted-text";
import { encloses } from "../elixir/span";
import { PACKAGES } from "../extensions";
import type { Package } from "../extensions/package";
import type { Action, Declared, Field, Resource } from "../model/model";
import { mappedEntry, sectionOf } from "../model/options";
import type { Project } from "../model/project";
import { code } from "../prose";
import { sitesIn } from "../references/sites/index";
import type { Named } from "../references/symbols";
import { pinEntry, RenameRefused, type Consequence } from "./consequence";

type OfResource = Named & { resource: Resource };

/** Refuses to rename an argument or metadata of an action that the package runs. */
function refuseIfRun(
  project: Project,
  { namespace, rename }: Package,
  { resource, action, declared }: { resource: Resource; action: Action; declared: Declared },
): void {
  if (!rename?.runsActions) return;
  const { namedIn, allWith } = rename.runsActions;
  const section = sectionOf(resource, namedIn)?.statement.at;
  const isNamed =
    section &&
    sitesIn(project, resource.name).some(
      ({ at, meant }) => encloses(section, at) && meant?.symbol?.declared === action,
    );
  if (isNamed || resource.extensions.includes(allWith))
    throw new RenameRefused(
      `${namespace} runs ${code(action.name)}, and may rely on the name ${code(declared.name)}.`,
    );
}

function derivedFromField(
  project: Project,
  owner: Package,
  resource: Resource,
  field: Field,
): Consequence[] {
  const refusal = owner.rename?.refusesField?.(field);
  if (refusal) throw new RenameRefused(refusal);
  const what = owner.rename?.namedAfterField?.(resource, field);
  if (!what) return [];
  // The package would then pass the new name to an action whose argument has the old name.
  for (const action of resource.actions)
    for (const declared of action.arguments)
      if (declared.name === field.name && !declared.addedBy)
        refuseIfRun(project, owner, { resource, action, declared });
  return [{ what }];
}

/** A web API has clients that no rename reaches, so a field keeps its published name. */
function publishedName(
  project: Project,
  { app, rename }: Package,
  symbol: OfResource,
  to: string,
): Consequence[] {
  const { resource, declared } = symbol;
  if (!rename?.webApi || !("public" in declared) || !declared.public) return [];
  const { name: api, section, mapsFieldsFrom } = rename.webApi;
  const written = sectionOf(resource, section);
  if (!written?.term("type")) return [];
  const what = `the ${api} name ${code(declared.name)}`;
  if (symbol.kind !== "field") {
    const action = symbol.kind === "argument" ? symbol.action.name : "";
    return mappedEntry(written.mapping("argument_names"), action) ? [] : [{ what }];
  }
  if (
    mappedEntry(written.mapping("field_names"), declared.name) ||
    byName(written.atoms("hide_fields"), declared.name)
  )
    return [];
  if (mapsFieldsFrom && !project.packages.hasVersionFrom(app, mapsFieldsFrom)) return [{ what }];
  return [
    { what, pins: pinEntry(resource, section, "field_names", to, atomSource(declared.name)) },
  ];
}

/** The values that extensions derive from a name, going by the `rename` rules of each `Package`. */
export function derivedByExtensions(
  project: Project,
  symbol: OfResource,
  to: string,
): Consequence[] {
  return PACKAGES.flatMap((owner) => {
    if ("action" in symbol) refuseIfRun(project, owner, symbol);
    return [
      ...(symbol.kind === "field"
        ? derivedFromField(project, owner, symbol.resource, symbol.declared)
        : []),
      ...publishedName(project, owner, symbol, to),
    ];
  });
}
