import {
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

/** The sides that the client may call, in order of preference. */
export const CALLED_SIDES: Side[] = ["kotlin", "typescript"];

export type SwiftConfig = ReturnType<typeof readSettings>;

/** The keys are those of the Swift generator in ash_kotlin_multiplatform. */
function readSettings(project: Project) {
  const side = sideCalled(project, { sides: CALLED_SIDES });
  const own = (key: string) => project.setting(LIBRARIES.kotlin.app, key);
  const file = stringOf(own("swift_output_file")) ?? "ios/Generated/AshRpc.swift";
  return {
    side,
    dialect: project.library(side).dialect,
    file,
    base: codegenPlace(project, side, file).base,
    runEndpoint: configuredEndpoint(project, side, "run"),
    validateEndpoint: configuredEndpoint(project, side, "validate"),
  };
}

export const settingsOf = queryFor(readSettings, stableQuery);

export const typeOverrides = (project: Project) =>
  project.setting(LIBRARIES.kotlin.app, "swift_type_mapping_overrides");
