import { isPresent, unique } from "../collections";
import { expandAlias } from "../elixir/aliases";
import { childrenOf, isLocalCall, isOperator, type Call, type Node } from "../elixir/syntax";
import { atomOf, itemsOf, keyword, moduleOf } from "../elixir/term";
import { isFamiliar } from "../extensions";
import { findUse, topLevelGaps, type ExpandedModule, type FindModule } from "./expanded-module";
import { FIELD_SECTIONS } from "./read-fields";

/** The effect that a Spark extension may have on a resource, as far as its source shows. */
export type ExtensionEffect =
  | { kind: "none" }
  /** With `addsOnlyFields`, the extension may add any field, but no action, argument or identity. */
  | { kind: "unknown"; addsOnlyFields?: boolean }
  | {
      /** The extension changes the resource, and may add only these names and those that match `patterns`. */
      kind: "bounded";
      names: string[];
      /** Regular expressions for the names that the extension builds, such as `^.*_count$`. */
      patterns: string[];
      /** The extension may take names from its own sections in the resource. */
      readsOwnSections: boolean;
      /** The names of those sections, unless one cannot be read or stands at the top level. */
      sections: string[] | undefined;
    };

/** The sections whose entities have names that other code refers to. */
const NAMING_SECTIONS =
  /^(attributes|relationships|calculations|aggregates|actions|identities|pipelines)$/;
const PERSISTED_BY_ASH = /^(authorizers|data_layer|domain|extensions|notifiers|primary_key)$/;

/** The functions of `Ash.Resource.Builder`, and the kind of entity that each makes. */
const BUILDER = /^(add_new|add|prepend|build)_(\w+)$/;
const NAMED_ENTITY =
  /^(attribute|(create|update)_timestamp|calculation|aggregate|identity|action|relationship|\w+_argument|action_metadata)$/;
const UNNAMED_ENTITY = /^(change|validation|preparation|interface|calculation_interface)$/;

/** Modules that can neither change a resource unseen nor invent a name. */
const INERT =
  /^(Ash|Spark|Access|Atom|Code|Date|DateTime|Enum|Function|Inspect|Integer|IO|Kernel|Keyword|List|Logger|Macro|Map|MapSet|Module|Regex|Stream|String|Tuple)(\.|$)|\.Info$/;
const DSL_STATE = /dsl|state|acc/;
const MAX_MODULES = 40;

function patternOf(parts: Node[]): string {
  const pieces = parts.map((part) =>
    part.kind === "string" ? part.value.replace(/\W/g, "\\$&") : ".*",
  );
  return `^${pieces.join("")}$`;
}

const isDslState = (node: Node | undefined) =>
  node?.kind === "variable" && DSL_STATE.test(node.name);

/** Reads transformers, and the modules that they call, for the entities that they add. */
class TransformerScan {
  /** The names that calls of the builder spell out. */
  readonly added: Node[] = [];
  /** Every atom of the code, for when a name is computed. */
  readonly spelled: Node[] = [];
  changesResource = false;
  computesNames = false;
  addsOnlyFields = true;
  /** A name may come from outside the code: config, a file, another resource, or `String.to_atom`. */
  hasOutsideInput = false;
  /** The transformer stores values that another transformer may read. */
  persists = false;
  /** The DSL is handed to code that cannot be read. */
  escapes = false;
  #hasMacros = false;
  readonly #visited = new Set<string>();

  constructor(private readonly find: FindModule) {}

  /** Returns whether the module's source is at hand. */
  visitModule(name: string): boolean {
    if (this.#visited.has(name)) return true;
    const module = this.#visited.size < MAX_MODULES ? this.find(name) : undefined;
    if (!module) return false;
    this.#visited.add(name);
    const { imports, uses } = module.expansion;
    for (const other of [...imports, ...uses.map((use) => use.module)])
      if (!INERT.test(other) && !this.visitModule(other)) this.escapes = true;
    this.escapes ||= module.syntax.damaged;
    for (const node of module.syntax.body) this.#visit(node, module);
    return true;
  }

  #visit(node: Node, module: ExpandedModule, piped?: Node): void {
    const [left, right] = isOperator(node, "|>") ? node.operands : [];
    if (left && right) {
      this.#visit(left, module);
      return this.#visit(right, module, left);
    }
    if (isLocalCall(node, "defmacro")) this.#hasMacros = true;
    // Code that a transformer quotes becomes functions of the resource, which run after the DSL is built.
    if (isLocalCall(node, "quote") && !this.#hasMacros) return;
    if (node.kind === "atom" || (node.kind === "interpolation" && node.into === "atom"))
      this.spelled.push(node);
    // An entity may be written as a struct, such as `%Ash.Resource.Actions.Argument{name: :note}`.
    if (node.kind === "map" && node.struct) this.computesNames ||= isEntity(node.struct, module);
    if (node.kind === "call") this.#call(node, piped ? [piped, ...node.args] : node.args, module);
    for (const child of childrenOf(node)) this.#visit(child, module);
  }

  #call({ name, receiver, parens }: Call, args: Node[], { expansion }: ExpandedModule): void {
    const target = receiver?.kind === "alias" && expandAlias(receiver.name, expansion.aliases);
    if (!receiver && expansion.functions.has(name)) return;
    if (/^to_(existing_)?atom$|^binary_to_/.test(name)) this.hasOutsideInput = true;
    this.persists ||= name === "persist";
    if (target === "Ash.Resource.Info" && !isDslState(args[0])) this.hasOutsideInput = true;

    const [, , entity = ""] = BUILDER.exec(name) ?? [];
    const isKnownBuilder =
      name.startsWith("build_") || NAMED_ENTITY.test(entity) || UNNAMED_ENTITY.test(entity);
    if (target === "Ash.Resource.Builder" && !isKnownBuilder) this.escapes = true;
    if (!receiver || (target && /^(Ash|Spark)\./.test(target))) this.#buildingCall(name, args);
    // The DSL is a map, which code can also edit directly.
    if (/^(put_in|update_in|put|update!?|merge)$/.test(name) && isDslState(args[0]))
      this.escapes = true;
    const isUnread = target
      ? !INERT.test(target) && !this.visitModule(target)
      : name === "apply" || (!!receiver && parens && !isOwnModule(receiver));
    if (!isUnread) return;
    this.hasOutsideInput = true;
    this.escapes ||= args.some((arg) => isDslState(arg) || arg.kind === "call");
  }

  #buildingCall(name: string, args: Node[]): void {
    if (name === "persist")
      this.changesResource ||= args[1]?.kind !== "atom" || PERSISTED_BY_ASH.test(args[1].name);
    if (/^((add|replace|remove)_entity|set_option)$/.test(name)) {
      const [section] = args[1]?.kind === "list" ? args[1].items : [];
      const isNaming = section?.kind !== "atom" || NAMING_SECTIONS.test(section.name);
      this.changesResource = true;
      this.addsOnlyFields &&=
        !isNaming || (section?.kind === "atom" && FIELD_SECTIONS.includes(section.name));
      this.computesNames ||= isNaming && name !== "remove_entity";
      return;
    }
    const [, verb, entity = ""] = BUILDER.exec(name) ?? [];
    this.changesResource ||= UNNAMED_ENTITY.test(entity);
    if (!NAMED_ENTITY.test(entity)) return;
    this.changesResource = true;
    this.addsOnlyFields &&= !/action|identity|argument/.test(entity);
    // An `add_` function takes the DSL first. An action and a relationship have their type before their name.
    const given = args[Number(verb !== "build") + Number(/^(action|relationship)$/.test(entity))];
    if (given?.kind === "atom" || given?.kind === "interpolation") this.added.push(given);
    else this.computesNames = true;
    // A relationship may bring an attribute that one of its options names.
    this.computesNames ||= entity === "relationship";
  }
}

const isEntity = (struct: Node, { expansion }: ExpandedModule) =>
  struct.kind === "alias" &&
  /^Ash\.Resource\..*(Argument|Metadata)$/.test(expandAlias(struct.name, expansion.aliases));

const isOwnModule = (node: Node) => node.kind === "variable" && node.name === "__MODULE__";

const UNKNOWN: ExtensionEffect = { kind: "unknown" };
const NONE: ExtensionEffect = { kind: "none" };

export function readExtensionEffect(name: string, find: FindModule): ExtensionEffect {
  if (isFamiliar(name)) return NONE;
  const module = find(name);
  const options = module && findUse(module, "Spark.Dsl.Extension")?.options;
  // A notifier or an authorizer need not be a Spark extension at all.
  if (!options) return module && topLevelGaps(module).length === 0 ? NONE : UNKNOWN;
  const listed = (option: string) => itemsOf(keyword(options, option));
  if (listed("add_extensions").length > 0 || listed("dsl_patches").length > 0) return UNKNOWN;

  const scans = listed("transformers").map((transformer) => {
    const scan = new TransformerScan(find);
    scan.escapes = !scan.visitModule(moduleOf(transformer) ?? "") || scan.escapes;
    return scan;
  });
  const isUnbounded = (scan: TransformerScan) =>
    scan.computesNames &&
    scans.some((one) => one.hasOutsideInput && (one === scan || one.persists));
  if (scans.some((scan) => scan.escapes)) return UNKNOWN;
  if (scans.some(isUnbounded))
    return { kind: "unknown", addsOnlyFields: scans.every((scan) => scan.addsOnlyFields) };
  if (!scans.some((scan) => scan.changesResource)) return NONE;
  const sections = listed("sections").map((section) =>
    section.kind === "map" && !keyword(section, "top_level?")
      ? atomOf(keyword(section, "name"))?.name
      : undefined,
  );
  const computesNames = scans.some((scan) => scan.computesNames);
  const nodes = scans.flatMap((scan) =>
    scan.computesNames || (computesNames && scan.persists) ? scan.spelled : scan.added,
  );
  return {
    kind: "bounded",
    names: unique(nodes.flatMap((node) => (node.kind === "atom" ? node.name : []))),
    patterns: unique(
      nodes.flatMap((node) => (node.kind === "interpolation" ? patternOf(node.parts) : [])),
    ),
    readsOwnSections: computesNames,
    sections: sections.every(isPresent) ? sections : undefined,
  };
}
