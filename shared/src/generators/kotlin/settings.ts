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

/** `config :ash_kotlin_multiplatform`. The dialect and the endpoints come from the side that the client calls. */
function readSettings(project: Project) {
  const side = sideCalled(project, { sides: CALLED_SIDES });
  const { defaults } = LIBRARIES.kotlin;
  const own = (key: string) => project.setting(LIBRARIES.kotlin.app, key);
  const app = project.sources.mixProjects().find((mix) => mix.app)?.app ?? "app";
  const packageName = stringOf(own("package_name")) ?? `com.${app.replaceAll("_", "")}.ash`;
  const file = stringOf(own("output_file")) ?? defaults.outputFile;
  return {
    side,
    dialect: project.library(side).dialect,
    packageName: packageName
      .split(".")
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
