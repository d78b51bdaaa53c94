/** The arguments and options of one section or entity. */
export interface BlockDescription {
  /** Present for an entity. An argument in brackets may be left out. */
  args?: string[];
  /** Each option's type, as Spark prints it. Arguments are among them. */
  options?: Record<string, string>;
  required?: string[];
  /** Words that only earlier releases have. They are accepted, and never offered. */
  former?: string[];
  /** The path of another block of the extension, whose arguments and options this block shares. */
  like?: string;
  /** Only an installed package gives prose and defaults. The block's own prose is under the empty name. */
  prose?: Record<string, string>;
  defaults?: Record<string, string>;
}

/** The blocks of one Spark extension, by dotted path, such as `actions.read.argument`. */
export type ExtensionDescription = Record<string, BlockDescription>;

export interface PackageDescription {
  /** The newest release of each major version whose words are all listed. */
  versions: string[];
  extensions: Record<string, ExtensionDescription>;
  /** Words that the package has, in blocks that its description does not name. */
  unplaced?: string[];
  /** Words that were seen after the newest of `versions`. Only a project on another version may use them. */
  later?: string[];
}
