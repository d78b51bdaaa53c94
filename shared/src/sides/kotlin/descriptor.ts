import type { SideDescriptor } from "../descriptor";

export const kotlin: SideDescriptor = {
  language: "Kotlin",
  app: "ash_kotlin_multiplatform",
  resourceExtension: "AshKotlinMultiplatform.Resource",
  rpcExtension: "AshKotlinMultiplatform.Rpc",
  section: "kotlin_multiplatform",
  rpcSection: "kotlin_rpc",
  fieldNamesCallback: "interop_field_names",
  typeNameCallback: "interop_type_name",
  queryOptionPrefix: "kotlin",
  // It shares its core with this version, whichever a project has.
  behavesLike: "0.17.3",
  borrowsEndpoints: true,
  defaults: {
    outputFile: "lib/generated/AshRpc.kt",
    endpoints: { run: "/rpc/run", validate: "/rpc/validate" },
    generatesValidation: true,
    typeName: (module) => module.slice(module.lastIndexOf(".") + 1),
  },
  naming: {
    mappedValue: "atom",
    callbackValue: "string",
    formatsMappedAtoms: false,
    overridesComeFirst: true,
  },
  wire: { followsOnlyExtended: false, selectsAllByDefault: true },
  checks: {
    judgesMappedNames: true,
    seesEveryPublicField: true,
    refusesUnknownMappedFields: false,
    refusesDuplicateRpcNames: false,
    requiresSection: false,
    crashesOnShowMetadataTrue: false,
    allowsNoIdentity: false,
  },
};
