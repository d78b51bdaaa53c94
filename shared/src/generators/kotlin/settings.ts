import { atomOf, stringOf } from "../../elixir/term";
import { queryFor, stableQuery } from "../../memo";
import { codegenPlace } from "../../model/codegen-place";
import type { Project } from "../../model/project";
import { LIBRARIES } from "../../sides/index";
import { escaped } from "./syntax";

export type KotlinConfig = ReturnType<typeof readSettings>;

/** `config :ash_kotlin_multiplatform`, but for what belongs to the side that serves the requests. */
function readSettings(project: Project) {
  const side = project.sideServing("kotlin");
  const { defaults } = LIBRARIES.kotlin;
  const own = (key: string) => project.setting(LIBRARIES.kotlin.app, key);
  const endpoint = (event: "run" | "validate") =>
    stringOf(project.setting(LIBRARIES[side].app, `${event}_endpoint`)) ??
    LIBRARIES[side].defaults.endpoints[event];
  const app = project.sources.mixProjects().find((mix) => mix.app)?.app ?? "app";
  const segments = (stringOf(own("package_name")) ?? `com.${app.replaceAll("_", "")}.ash`).split(
    ".",
  );
  const file = stringOf(own("output_file")) ?? defaults.outputFile;
  return {
    side,
    dialect: project.library(side).dialect,
    packageName: segments
      .map((segment) => escaped(segment.replace(/\W|^(?=\d)|^$/g, "_")))
      .join("."),
    file,
    place: codegenPlace(project, side, file),
    javaTime: atomOf(own("datetime_library"))?.name === "java_time",
    validates: project.flag(
      LIBRARIES.kotlin.app,
      "generate_validation_functions",
      defaults.generatesValidation,
    ),
    runEndpoint: endpoint("run"),
    validateEndpoint: endpoint("validate"),
  };
}

export const settingsOf = queryFor(readSettings, stableQuery);
