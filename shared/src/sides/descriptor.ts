import type { Dialect } from "./dialect";

/** What a release of a library changed. */
export interface Release {
  since: string;
  dialect?: Partial<Dialect>;
  checks?: Partial<SideDescriptor["checks"]>;
  /** The options that it added to `rpc_action`. */
  rpcOptions?: string[];
}

/** All that sets one client library apart from the others. Code asks this, and never which side it has. */
export interface SideDescriptor {
  /** The client language, as a user reads it. */
  language: string;
  /** The library's OTP application, under which it is configured. */
  app: string;

  resourceExtension: string;
  rpcExtension: string;
  section: string;
  rpcSection: string;
  fieldNamesCallback: string;
  typeNameCallback: string;
  /** What the options of a typed query start with, as `ts` in `ts_result_type_name`. */
  queryOptionPrefix: string;

  /** The version of ash_typescript that it behaves like. Without this, the project's own counts. */
  behavesLike?: string;
  /** The version that the rest describes, which applies where a project does not say. */
  version?: string;
  /** Later releases, oldest first. `project.library` applies those that a project has. */
  releases?: Release[];

  /** What applies where config says nothing. */
  defaults: {
    outputFile: string;
    endpoints: { run: string; validate: string };
    generatesValidation: boolean;
    /** The name of a resource's type, when it has no `type_name`. */
    typeName(module: string): string;
  };

  naming: {
    /** What the values of a mapping are written as in the DSL. */
    mappedValue: "atom" | "string";
    /** The same in a type's callback, where that differs. */
    callbackValue?: "string";
    /** A mapped atom counts as another Elixir name, and goes through the formatter. */
    formatsMappedAtoms: boolean;
    /** `type_mapping_overrides` wins over a type's own callback, and applies to built-in types too. */
    overridesComeFirst: boolean;
    /** Its own rule for names, in place of the usual one. It covers arguments and RPC names too. */
    invalidNames?: { pattern: RegExp; reason: string } | undefined;
  };

  /** How its server treats a request. */
  wire: {
    /** The setting that makes `tenant` required. Without one, it always is. */
    tenantSetting?: string;
    /** A relationship can be selected only if its destination has the resource extension. */
    followsOnlyExtended: boolean;
    /** A request without `fields` gets every public attribute. */
    selectsAllByDefault: boolean;
  };

  dialect: Dialect;

  /** What its verifiers and its codegen refuse. */
  checks: {
    /** Any field may be mapped, and the name that results is checked. Otherwise only invalid names may be. */
    judgesMappedNames: boolean;
    /** The names of calculations with `field?: false` are checked too. */
    seesEveryPublicField: boolean;
    /** A key of `field_names` must be a field. */
    refusesUnknownMappedFields: boolean;
    refusesDuplicateRpcNames: boolean;
    /** An exposed resource must have the library's section. */
    requiresSection: boolean;
    crashesOnShowMetadataTrue: boolean;
    /** `identities: []` exposes an update or destroy of a resource that has no primary key. */
    allowsNoIdentity: boolean;
    /** An action with `public? false` may not be exposed. */
    refusesPrivateActions: boolean;
    /** The members of a union attribute, and the fields of its map members, need valid names. */
    judgesUnionMembers: boolean;
    /** What a module must `use` to be the manifest that config has to name. */
    manifestModule?: string;
  };
}
