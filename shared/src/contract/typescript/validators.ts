import { stringOf } from "../../elixir/term";
import { queryFor, stableQuery } from "../../memo";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { upperFirst } from "../../naming/formatters";

/** A validation library that the client has schemas for. */
export interface Validator {
  library: "zod" | "valibot";
  /** The import path of the library. */
  from: string;
  suffix: string;
}

export const validatorsOf = queryFor((project: Project): Validator[] => {
  const text = (key: string) => stringOf(project.setting("ash_typescript", key));
  // From 0.16 to 0.17 the library has no default suffix, but its installer writes one. Without a
  // readable config, the installer's suffix is the best guess.
  const isConfigured = project.hasWholeConfig() && text("output_file") !== undefined;
  return (["zod", "valibot"] as const)
    .filter((library) => project.flag("ash_typescript", `generate_${library}_schemas`, false))
    .map((library) => ({
      library,
      from: text(`${library}_import_path`) ?? library,
      suffix:
        text(`${library}_schema_suffix`) ??
        (isConfigured && project.supports("splitFiles") && !project.supports("manifestModule")
          ? ""
          : `${upperFirst(library)}Schema`),
    }));
}, stableQuery);

/** The name of the schema for the input of an RPC action or a route. */
export function schemaName(project: Project, { suffix }: Validator, name: string): string {
  return clientNames(project, "typescript").format(name + suffix);
}
