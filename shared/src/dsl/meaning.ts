/**
 * The outcome of a wrong value. With `error` the build fails, with `warning` it passes, and `unchecked` is never
 * reported.
 */
export type IfWrong = "error" | "warning" | "unchecked";

export type NameKind =
  | "attribute"
  | "accepted attribute"
  | "calculation"
  | "aggregate"
  | "relationship"
  | "action"
  | "read action"
  | "create action"
  | "update action"
  | "destroy action"
  | "generic action"
  | "argument"
  | "metadata"
  | "identity"
  | "column"
  | "interface"
  | "pipeline"
  | "custom input"
  | "state"
  | "initial state"
  | "trigger";

export type StepFamily = "change" | "validation" | "preparation" | "check" | "calculation";

export interface NameMeaning {
  kind: "name";
  of: NameKind[];
  /** Atoms that are accepted and are no names, such as `:*`. */
  besides?: string[];
  /** The tags that a name may have, as in `{:optional, :title}`. */
  tags?: string[];
  /** The build fails only if some action ends up accepting the name. */
  failsIfAccepted?: boolean;
  /** The atom may be no name at all, so only a near miss is reported. */
  onlyNearMiss?: boolean;
}

/** What the value of an option or argument stands for. A list of such values means the same. */
export type Meaning = {
  /** The default is `warning`. */
  ifWrong?: IfWrong;
  /** The resource whose names the value uses. Inside a relationship, the default is the destination. */
  on?: "owner" | "join";
  /** The value is the subject of the statement's other options, as a `define`'s `action` is of its `args`. */
  enters?: boolean;
  /** The argument whose value is the default, as a `define`'s `action` defaults to its `name`. */
  defaultsTo?: string;
  /** The default name, such as `sign_in_with_{name}`, in which `{name}` is the statement's own name. */
  byDefault?: string;
  /** The value is not checked in a statement that sets one of these options. */
  waivedBy?: string[];
} & (
  | NameMeaning
  | { kind: "declaration"; of: "action" | "field" }
  | { kind: "module"; is?: "resource" | "domain" }
  | { kind: "choice"; values: string[] }
  /** A keyword list whose keys are names. Each value is read in the place of its key's declaration. */
  | { kind: "keyed"; key: NameMeaning; value?: Meaning }
  /** A keyword list whose keys are fixed words. With `orAtoms`, a key may stand alone. */
  | { kind: "keywords"; entries: Record<string, Meaning | undefined>; orAtoms?: boolean }
  /** A built-in such as `present(:title)`, an expression, or a module with options of its own. */
  | { kind: "step"; family?: StepFamily }
  /** Relationships, each on the destination of the one before. Or a resource. */
  | { kind: "path" }
  /** An instruction of `manage_relationship`, such as `{:create, :add}`. */
  | { kind: "instruction" }
  /** A route such as `/:title`, whose parameters are inputs or fields. */
  | { kind: "route" }
  /** A value for the field that was named before it. */
  | { kind: "value" }
  | { kind: "load" | "sort" | "filter" | "type" | "constraints" }
);

export type MeaningOf<Kind> = Extract<Meaning, { kind: Kind }>;

type Details = Omit<MeaningOf<"name">, "kind" | "of">;

export function named(of: NameKind | NameKind[], details: Details = {}): Meaning & NameMeaning {
  return { kind: "name", of: [of].flat(), ...details };
}

export function keyed(key: NameMeaning, value?: Meaning, ifWrong?: IfWrong): Meaning {
  return { kind: "keyed", key, value, ifWrong };
}

export function choice(values: string, ifWrong?: IfWrong): Meaning {
  return { kind: "choice", values: values.split(" "), ifWrong };
}

/** `plain` lists the keys whose values hold no names. */
export function keywords(
  plain: string,
  entries: Record<string, Meaning> = {},
  ifWrong?: IfWrong,
): Meaning {
  const keys = plain.match(/\S+/g) ?? [];
  const ofPlain = Object.fromEntries(keys.map((key) => [key, undefined]));
  return { kind: "keywords", entries: { ...ofPlain, ...entries }, ifWrong };
}

export const VALUE_FIELDS: NameKind[] = ["attribute", "calculation", "aggregate"];
export const FIELDS: NameKind[] = [...VALUE_FIELDS, "relationship"];

export const LOAD: Meaning = { kind: "load" };
export const SORT: Meaning = { kind: "sort" };
export const FILTER: Meaning = { kind: "filter" };
export const TYPE: Meaning = { kind: "type", ifWrong: "error" };
export const CONSTRAINTS: Meaning = { kind: "constraints", ifWrong: "error" };
export const MODULE: Meaning = { kind: "module" };
export const RESOURCE: Meaning = { kind: "module", is: "resource" };
export const DOMAIN: Meaning = { kind: "module", is: "domain" };
export const FIELD = named(FIELDS);
export const ATTRIBUTE = named("attribute");
export const IDENTITY = named("identity");
export const READ = named("read action");
export const INPUT = named(["argument", "attribute"]);
/** The resource that the rest of a statement is about, as in `resource Post do … end`. */
export const LISTED: Meaning = { ...RESOURCE, enters: true };

/** The action that the rest of a statement is about, as in `get :post, :read`. */
export const acting = (of: NameKind | NameKind[]) => named(of, { enters: true });

/** A name that definitions, references and rename follow, and that is never reported. */
export const followed = (of: NameKind | NameKind[]) => named(of, { ifWrong: "unchecked" });

/** An option with a default name, such as `state_attribute`, which defaults to `:state`. */
export const byDefault = (of: NameKind, name: string): Meaning => ({
  ...followed(of),
  byDefault: name,
});

/** The meanings within one section: by `entity.option`, or by `option` alone for all its entities. */
export type SectionMeanings = Record<string, Meaning | undefined>;
