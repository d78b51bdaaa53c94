import type { SideDescriptor } from "../descriptor";
import { PLAIN_DIALECT } from "../dialect";

export const typescript: SideDescriptor = {
  language: "TypeScript",
  app: "ash_typescript",
  resourceExtension: "AshTypescript.Resource",
  rpcExtension: "AshTypescript.Rpc",
  section: "typescript",
  rpcSection: "typescript_rpc",
  fieldNamesCallback: "typescript_field_names",
  typeNameCallback: "typescript_type_name",
  queryOptionPrefix: "ts",
  defaults: {
    outputFile: "assets/js/ash_rpc.ts",
    endpoints: { run: "/rpc/run", validate: "/rpc/validate" },
    generatesValidation: false,
    typeName: (module) => module.replaceAll(".", ""),
  },
  naming: { mappedValue: "string", formatsMappedAtoms: true, overridesComeFirst: false },
  wire: {
    tenantSetting: "require_tenant_parameters",
    followsOnlyExtended: true,
    selectsAllByDefault: false,
  },
  dialect: PLAIN_DIALECT,
  checks: {
    judgesMappedNames: false,
    seesEveryPublicField: false,
    refusesUnknownMappedFields: true,
    refusesDuplicateRpcNames: true,
    requiresSection: true,
    crashesOnShowMetadataTrue: true,
    allowsNoIdentity: true,
    refusesPrivateActions: true,
    judgesUnionMembers: false,
    manifestModule: "AshTypescript.Manifest",
  },
};
