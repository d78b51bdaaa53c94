import {
  atomOf,
  codegenPlace,
  configuredEndpoint,
  LIBRARIES,
  queryFor,
  sideCalled,
  stableQuery,
  stringOf,
  type Project,
  type Side,
} from "../../api/index";
import { escaped } from "./syntax";

export const CALLED_SIDES: Side[] = ["kotlin", "typescript"];

export type KotlinConfig = ReturnType<typeof readSettings>;

/** `config :ash_kotlin_multiplatform`, but for what belongs to the side that serves the requests. */
function readSettings(project: Project) {
  const side = sideCalled(project, { sides: CALLED_SIDES });
  const { defaults } = LIBRARIES.kotlin;
  const own = (key: string) => project.setting(LIBRARIES.kotlin.app, key);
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
    runEndpoint: configuredEndpoint(project, side, "run"),
    validateEndpoint: configuredEndpoint(project, side, "validate"),
  };
}

export const settingsOf = queryFor(readSettings, stableQuery);
