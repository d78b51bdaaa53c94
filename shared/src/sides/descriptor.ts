import type { Dialect } from "./dialect";

/** What a release of a library changed. */
export interface Release {
  since: string;
  dialect?: Partial<Dialect>;
  checks?: Partial<SideDescriptor["checks"]>;
  /** The options that the release added to `rpc_action`. */
  rpcOptions?: string[];
}

/** All that sets one client library apart from the others. Code reads these members, and never compares side ids. */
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
  /** The prefix of a typed query's options, such as `ts` in `ts_result_type_name`. */
  queryOptionPrefix: string;

  /** The version of ash_typescript whose capabilities this library has. By default, the project's version. */
  behavesLike?: string;
  /** The version that this descriptor describes, and the default for a project that names none. */
  version?: string;
  /** Later releases, oldest first. `project.library` applies those that a project has. */
  releases?: Release[];

  /** The defaults of the library's settings. */
  defaults: {
    outputFile: string;
    endpoints: { run: string; validate: string };
    generatesValidation: boolean;
    /** The name of a resource's type, when it has no `type_name`. */
    typeName(module: string): string;
  };

  naming: {
    /** Whether the DSL maps a name to an atom, as in `done?: :is_done`, or to a string. */
    mappedValue: "atom" | "string";
    /** The form of a mapped name in a type's callback, if it differs from `mappedValue`. */
    callbackValue?: "string";
    /** A mapped atom counts as another Elixir name, and goes through the formatter. */
    formatsMappedAtoms: boolean;
    /** `type_mapping_overrides` wins over a type's own callback, and applies to built-in types too. */
    overridesComeFirst: boolean;
    /** The names that the library refuses, arguments and RPC names included. By default, names with `?` or `_1`. */
    invalidNames?: { pattern: RegExp; reason: string } | undefined;
  };

  /** How the library's server treats a request. */
  wire: {
    /**
     * The setting that makes `tenant` required. Without such a setting, a multitenant resource
     * always requires it.
     */
    tenantSetting?: string;
    /** A relationship can be selected only if its destination has the resource extension. */
    followsOnlyExtended: boolean;
    /** A request without `fields` gets every public attribute. */
    selectsAllByDefault: boolean;
  };

  dialect: Dialect;

  /** What the library's verifiers and codegen refuse. */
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
    /** The module that the project's manifest module must `use`. Absent if the library needs no manifest module. */
    manifestModule?: string;
  };
}
