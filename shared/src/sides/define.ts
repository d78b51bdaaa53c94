import { PLAIN_DIALECT, type Dialect } from "./dialect";
import { addLibrary, isBuiltInSide, LIBRARIES, SIDES, type Side } from "./index";

/** A client library with a DSL of its own. It is plain data, so that it can pass between threads. */
export interface SideDefinition<Id extends string = Side> {
  id: Id;
  /** The client language, as a user reads it. */
  language: string;
  /** The OTP application whose config has the formatters, endpoints and `type_mapping_overrides`. */
  app: string;
  /** The extension of a resource, and its section with `type_name`, `field_names` and `argument_names`. */
  resourceExtension: string;
  section: string;
  /** The extension of a domain, and its section with `resource` and `rpc_action`. */
  rpcExtension: string;
  rpcSection: string;
  /** The functions by which a type module maps its fields and names itself. By default `<id>_field_names` and `<id>_type_name`. */
  fieldNamesCallback?: string;
  typeNameCallback?: string;
  /** The Elixir names that have to be mapped or renamed. `reason` ends a sentence, as "is a keyword" does. */
  invalidNames?: { pattern: RegExp; reason: string };
  endpoints?: { run: string; validate: string };
  /** How the library's server differs from that of ash_typescript. */
  dialect?: Partial<Dialect>;
}

const TEXTS = [
  "id",
  "language",
  "app",
  "resourceExtension",
  "section",
  "rpcExtension",
  "rpcSection",
] as const;

/** A generator may be plain JavaScript, so no compiler has checked its definition. */
function faultIn(definition: SideDefinition<string>): string | undefined {
  const missing = TEXTS.find(
    (key) => typeof definition[key] !== "string" || definition[key] === "",
  );
  if (missing) return `it needs \`${missing}\`, as a string`;
  if (isBuiltInSide(definition.id)) return `\`${definition.id}\` is the id of a built-in side`;
  const { invalidNames } = definition;
  if (
    invalidNames &&
    !(invalidNames.pattern instanceof RegExp && typeof invalidNames.reason === "string")
  )
    return "`invalidNames` needs a regular expression as its `pattern`, and a `reason`";
  const others = SIDES.filter((side: string) => side !== definition.id);
  const shared = (["section", "rpcSection"] as const).find((key) =>
    others.some((side) => LIBRARIES[side][key] === definition[key]),
  );
  return shared && `another side has the section \`${definition[shared]}\``;
}

/** Registers a side for the projects that are opened from now on. A generator exports the result as its `side`. */
export function defineSide(definition: SideDefinition<string>): SideDefinition {
  const fault = faultIn(definition);
  if (fault) throw new Error(`This side cannot be used: ${fault}.`);
  const { id, ...described } = definition;
  const { invalidNames, endpoints, dialect, ...names } = described;
  const { defaults, checks } = LIBRARIES.kotlin;
  const side = addLibrary(id, {
    fieldNamesCallback: `${id}_field_names`,
    typeNameCallback: `${id}_type_name`,
    ...names,
    queryOptionPrefix: id,
    behavesLike: LIBRARIES.kotlin.behavesLike,
    defaults: { ...defaults, endpoints: endpoints ?? defaults.endpoints },
    naming: {
      mappedValue: "string",
      formatsMappedAtoms: false,
      overridesComeFirst: true,
      invalidNames,
    },
    wire: { followsOnlyExtended: true, selectsAllByDefault: false },
    dialect: { ...PLAIN_DIALECT, ...dialect },
    checks: {
      ...checks,
      seesEveryPublicField: false,
      allowsNoIdentity: true,
      refusesPrivateActions: true,
    },
  });
  return { ...described, id: side };
}
