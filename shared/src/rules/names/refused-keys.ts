import { uniqueBy } from "../../collections";
import { spanKey } from "../../elixir/span";
import { textOf } from "../../elixir/term";
import { isFromDump } from "../../model/cause";
import type { Mapping, Resource } from "../../model/model";
import { mappedEntry } from "../../model/options";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { upperFirst } from "../../naming/formatters";
import { isInvalidName } from "../../naming/validity";
import type { Side } from "../../sides";
import type { Problem } from "../rule";
import { surfaceOf, type Key } from "../support/client-surface";
import { code, nameIn, whyInvalid } from "../support/wording";

/**
 * The invalid names of one kind, for the versions of ash_typescript that check every key of the
 * client. A mapped name only has to be an identifier, which `non-identifier` checks.
 */
export function refusedKeys(project: Project, resource: Resource, kind: Key["kind"]): Problem[] {
  const names = clientNames(project, "typescript");
  const refused = surfaceOf(project, resource.name)
    .objects.flat()
    .filter((key) => key.kind === kind && !key.isMapped && isInvalidName(key.declared.name));
  return uniqueBy(refused, ({ declared }) => spanKey(declared.nameAt)).map(
    ({ noun, declared, mappedIn, fixes }) => ({
      at: declared.nameAt,
      severity: isFromDump(declared) ? "information" : undefined,
      message:
        whyInvalid(
          `${upperFirst(noun)} ${kind === "member" ? code(declared.name) : nameIn(resource, declared)}`,
          declared.name,
          names,
        ) +
        (mappedIn
          ? ` Map it in ${code(mappedIn)}, or rename it.`
          : " It cannot be mapped, so rename it."),
      fixes,
    }),
  );
}

/**
 * The name that a verifier judges, if that name is invalid: the mapped name where the mapping has an
 * entry, and otherwise the Elixir name. A mapping with a gap may map any name, so nothing is refused.
 */
export function refusedName(mapping: Mapping | undefined, name: string, side: Side) {
  const entry = mappedEntry(mapping, name);
  const effective = entry ? textOf(entry.value) : name;
  return !mapping?.gap && effective && isInvalidName(effective, side)
    ? { entry, effective }
    : undefined;
}
