import { unique } from "../collections";
import type { BlockDescription, ExtensionDescription } from "./description";
import type { Meaning, SectionMeanings } from "./meaning";
import type { Parameter } from "./meanings/built-ins";

export interface Option {
  name: string;
  /** As Spark prints it, such as `atom | list(atom)`. */
  type: string;
  required: boolean;
  meaning: Meaning | undefined;
  default: string | undefined;
  prose: string | undefined;
}

/** A section or an entity. The root of a schema is the module's body, whose blocks are its sections. */
export interface Block {
  name: string;
  parent: Block | undefined;
  /** The package that defines the block. */
  app: string;
  /** Absent in a section. */
  parameters: Parameter[] | undefined;
  options: Map<string, Option>;
  blocks: Map<string, Block>;
  /** Words that are accepted without being described. */
  tolerated: string[];
  /** Whether the block lists every word of the project's version. */
  isComplete: boolean;
  /** The package comes from git, so even the description in `deps/` may be out of date. */
  isFromGit: boolean;
  prose: string | undefined;
}

/** One description of an extension's DSL: the one that we ship, or the one in `deps/`. */
export interface Described {
  app: string;
  description: ExtensionDescription;
  isComplete?: boolean;
  isFromGit?: boolean;
  /** Words to accept in every block of the description. */
  unplaced?: string[];
  /** Words of later versions, to accept in every block and as sections. */
  later?: string[];
  /** Words to accept in the blocks that no earlier description has, since a package's page may omit options. */
  unlisted?: string[];
}

function emptyBlock(name: string, parent: Block | undefined, app: string): Block {
  return {
    name,
    parent,
    app,
    parameters: undefined,
    options: new Map(),
    blocks: new Map(),
    tolerated: [],
    isComplete: false,
    isFromGit: false,
    prose: undefined,
  };
}

function describe(block: Block, said: BlockDescription, meanings: SectionMeanings): void {
  for (const [name, type] of Object.entries(said.options ?? {}))
    block.options.set(name, {
      name,
      type,
      required: said.required?.includes(name) ?? false,
      meaning: meanings[`${block.name}.${name}`] ?? meanings[name],
      default: said.defaults?.[name],
      prose: said.prose?.[name],
    });
  block.parameters =
    said.args?.map((written) => {
      const name = written.replace(/^\[(.*)\]$/, "$1");
      return { name, optional: name !== written, meaning: block.options.get(name)?.meaning };
    }) ?? block.parameters;
  block.tolerated.push(...(said.former ?? []));
  block.prose = said.prose?.[""];
}

/** Merges descriptions into a schema. A later description adds to the earlier ones, and removes nothing. */
export function buildSchema(
  descriptions: Described[],
  meaningsOf: (section: string, app: string) => SectionMeanings,
): Block {
  const root = { ...emptyBlock("", undefined, "ash"), isComplete: true };
  const entries = descriptions.flatMap((described) =>
    Object.entries(described.description).map(([path, said]) => ({
      described,
      said,
      path: path.split("."),
    })),
  );
  // One extension may add an entity to the section of another, so outer blocks come first.
  for (const { described, said, path } of entries.sort((a, b) => a.path.length - b.path.length)) {
    const [name = "", section = ""] = [path.at(-1), path[0]];
    const parent = path
      .slice(0, -1)
      .reduce<Block | undefined>((outer, step) => outer?.blocks.get(step), root);
    if (!parent) continue;
    const block = parent.blocks.get(name) ?? emptyBlock(name, parent, described.app);
    if (!parent.blocks.has(name)) block.tolerated.push(...(described.unlisted ?? []));
    parent.blocks.set(name, block);
    describe(
      block,
      { ...described.description[said.like ?? ""], ...said },
      meaningsOf(section, described.app),
    );
    block.tolerated.push(...(described.unplaced ?? []), ...(described.later ?? []));
    block.isComplete ||= described.isComplete ?? false;
    block.isFromGit ||= described.isFromGit ?? false;
    if (parent === root) root.tolerated = unique([...root.tolerated, ...(described.later ?? [])]);
  }
  return root;
}

/** The options that are not written as arguments. */
export function namedOptions({ options, parameters }: Block): Option[] {
  const isRequiredArgument = (name: string) =>
    parameters?.some((parameter) => parameter.name === name && !parameter.optional);
  return [...options.values()].filter(({ name }) => !isRequiredArgument(name));
}

/** The block that a statement opens. Some entities, such as a policy group, may hold their own kind. */
export function innerBlock(block: Block, word: string): Block | undefined {
  const own = block.blocks.get(word);
  if (own || block.options.has(word) || !block.parameters || !block.parent) return own;
  return innerBlock(block.parent, word);
}

/** Every block inside a block, at any depth. */
export function blocksWithin(block: Block): Block[] {
  return [...block.blocks.values()].flatMap((inner) => [inner, ...blocksWithin(inner)]);
}
