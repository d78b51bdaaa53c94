interface Difference {
  /** The release of ash_typescript that introduced the difference. */
  since: string;
  /** The evidence: results recorded from the library, its source, or only its changelog and manual. */
  basis: "recorded" | "source" | "notes";
  /** For the table in docs/versions.md. */
  change: string;
}

/** Every way in which versions of ash_typescript differ here. Ask `project.supports`. */
export const CAPABILITIES = {
  requiredExtension: {
    since: "0.4",
    basis: "source",
    change: "An exposed resource must have the AshTypescript.Resource extension",
  },
  identities: {
    since: "0.10",
    basis: "notes",
    change:
      "An update or destroy takes `identity`. Before, it took `primaryKey`, which Ash Lens does not follow",
  },
  stringMappings: {
    since: "0.11",
    basis: "recorded",
    change: "Mapped names are strings. They were atoms",
  },
  signatureChecks: {
    since: "0.11",
    basis: "recorded",
    change: "Names inside arguments and results, and clashes among inputs, are errors",
  },
  splitFiles: {
    since: "0.16",
    basis: "recorded",
    change:
      "Types and Zod schemas have files of their own, and imports start at the project's root",
  },
  publicActions: {
    since: "0.16",
    basis: "recorded",
    change: "An exposed action must be `public?`",
  },
  typedSorts: {
    since: "0.17",
    basis: "notes",
    change: "Sorts are typed, and filters have `isNil`. Before, `sort` is a string",
  },
  nullableArguments: {
    since: "0.17.2",
    basis: "recorded",
    change: "An argument that allows nil takes `null`, in its type and its Zod schema",
  },
  manifestModule: {
    since: "0.18",
    basis: "notes",
    change: "Config must name a module that has `use AshTypescript.Manifest`",
  },
  checkedOptions: {
    since: "0.18",
    basis: "source",
    change: "An unknown `show_metadata` field or load path is an error",
  },
  manifestTypes: {
    since: "0.18",
    basis: "source",
    change:
      "Every type that is used is declared, `AshVector` too. Fields are in alphabetical order, and a resource inside a map needs a selection. Money may be selected whole or in part",
  },
  nullableAggregates: {
    since: "0.18",
    basis: "source",
    change: "`avg`, `max`, `min`, `first` and `sum` are nullable, with a `default` too",
  },
  manifestInputs: {
    since: "0.18",
    basis: "source",
    change:
      "An update needs only what `require_attributes` names, and that is never null. A calculation's argument may be required",
  },
  wholePages: {
    since: "0.18",
    basis: "source",
    change: "Every page has `type` and `count`, and its `nextPage` and `previousPage` are nullable",
  },
  errorIds: { since: "0.18", basis: "notes", change: "An error may have an `errorId`" },
  storedSchemas: {
    since: "0.18",
    basis: "notes",
    change:
      "The Zod or Valibot schema of a custom type follows its storage type, or its override. That of an array has its lengths. Routes have Valibot schemas",
  },
  nestedLoadChecks: {
    since: "0.18",
    basis: "notes",
    change:
      "`allowed_loads` and `denied_loads` hold for a plain value at any depth, inside a union too",
  },
  operatorCatalog: {
    since: "0.18",
    basis: "source",
    change:
      "Filters have the operators that Ash gives each type, and follow `filterable?` and `sortable?`",
  },
  nestedQueries: {
    since: "0.18",
    basis: "source",
    change: "A to-many selection takes `{fields, page, filter, sort, limit, offset}`",
  },
  recordCalculations: {
    since: "0.18",
    basis: "source",
    change:
      "Only a calculation with arguments is a `ComplexCalculation`. One that returns a resource is a `Relationship`",
  },
  nonEmptyStrings: {
    since: "0.18",
    basis: "notes",
    change: "A Zod string has `min(1)` unless it allows being empty",
  },
  limitAlonePages: {
    since: "0.18",
    basis: "notes",
    change:
      "A `page` with only a `limit` is typed as a page. The notes do not say which release before 0.20 began this",
  },
  strictQueryOptions: {
    since: "0.18",
    basis: "notes",
    change: "A `filter`, `sort` or `page` that the action cannot use is refused",
  },
  formattedOptions: {
    since: "0.18.2",
    basis: "notes",
    change: "`headers`, `fetchOptions` and `customFetch` follow the output formatter",
  },
  nullableEmbeddedArrays: {
    since: "0.18.4",
    basis: "source",
    change:
      "An array of embedded resources keeps its nullability, and an array of maps inside a map is selected into",
  },
  routeResults: {
    since: "0.19",
    basis: "notes",
    change:
      "A route may declare `returns`, and a fault in a typed controller or channel stops codegen",
  },
  mappedTypeFields: {
    since: "0.19",
    basis: "notes",
    change: "A name from `typescript_field_names/0` stands as it is written",
  },
  noFieldsOfNothing: {
    since: "0.19.2",
    basis: "notes",
    change: "`fields` on an action that returns nothing is refused",
  },
  missingDestroys: {
    since: "0.19.3",
    basis: "notes",
    change: "Destroying a missing record gives `not_found`",
  },
  keysetCounts: {
    since: "0.19.3",
    basis: "source",
    change: "A countable keyset page takes `count`",
  },
  validatedLookups: {
    since: "0.19.4",
    basis: "notes",
    change:
      "Validating a `get_by` action takes `getBy`. The changelog has it after 0.19.3, and clients of 0.19 have it",
  },
  subFieldSelection: {
    since: "0.19.4",
    basis: "notes",
    change:
      "A custom type may be selected whole or by the fields that `custom_type_fields`, `typescript_fields/0` or `composite_types/1` declare",
  },
  clientNameChecks: {
    since: "0.20",
    basis: "source",
    change:
      "Every name that reaches the client is checked, and no other. Any non-identifier may be mapped, and a mapped name stands as written",
  },
  typedStructsOnly: {
    since: "0.20",
    basis: "notes",
    change: "A struct without fields is an error",
  },
  leafLoadChecks: {
    since: "0.20",
    basis: "source",
    change: "A load path below a plain value is an error",
  },
  customTypes: {
    since: "0.20",
    basis: "notes",
    change:
      "`typescript_type/0`, `typescript_type_alias/0`, `typescript_fields/0` and `custom_types` replace `typescript_type_name/0` and the overrides. Money is a map",
  },
  manifestSettings: {
    since: "0.20",
    basis: "notes",
    change:
      "`input_field_formatter` is gone, and typed controllers and channels move to the manifest module",
  },
  exactKeys: {
    since: "0.20",
    basis: "notes",
    change:
      "Request keys are exact client names. Unknown metadata and extra identity keys are refused, and validation reports `required`",
  },
  castFilterValues: {
    since: "0.20",
    basis: "source",
    change: "A filter's value is cast as an input, and a record can only be tested for nil",
  },
  defaultPageType: {
    since: "0.20",
    basis: "notes",
    change: "A `page` with only a `limit` is typed by `default_page_type`",
  },
} as const satisfies Record<string, Difference>;

export type Capability = keyof typeof CAPABILITIES;

export const NEWEST_VERSION = "0.20";

/** The version that the conformance suites were recorded from. */
export const RECORDED_VERSION = "0.17.3";

/** A version without a patch number stands for the last release of its series. */
export function compareVersions(version: string, since: string): number {
  const [major = 0, minor = 0, patch = Infinity] =
    version.split(/[-+]/)[0]?.split(".").map(Number) ?? [];
  const [wantedMajor = 0, wantedMinor = 0, wantedPatch = 0] = since.split(".").map(Number);
  return major - wantedMajor || minor - wantedMinor || patch - wantedPatch;
}

export function hasCapability(version: string, capability: Capability): boolean {
  return compareVersions(version, CAPABILITIES[capability].since) >= 0;
}

export function capabilitiesOf(version: string): Set<string> {
  const all = Object.keys(CAPABILITIES) as Capability[];
  return new Set(all.filter((capability) => hasCapability(version, capability)));
}

export function isNewerThanKnown(version: string): boolean {
  return compareVersions(NEWEST_VERSION, version.split(".", 2).join(".")) < 0;
}

export function latestOf(versions: string[]): string | undefined {
  return versions.toSorted(compareVersions).at(-1);
}

/** Whether a setting or a flag holds a version, such as `0.20` or `0.17.3`. */
export function isVersion(text: string): boolean {
  return /^\d+\.\d+(\.\d+([-+][\w.+-]+)?)?$/.test(text);
}
