import { lastSegment } from "../elixir/aliases";
import { spanKey, type Span } from "../elixir/span";
import type { Endpoint } from "../introspection/actions";
import { destinationOf, isFollowed } from "../introspection/fields";
import type { Shape, ShapeOf } from "../introspection/shape";
import { type TypeNode, itemShape } from "../introspection/traversal";
import type { Declared, Field, Resource } from "../model/model";
import type { Project } from "../model/project";
import { clientNames, type ClientNames } from "../naming/client-names";
import { wireNames } from "../naming/wire-names";
import type { Side } from "../sides/index";
import { commentText, docComment, marked, type Origin, type Snippet } from "./generator";
import { lines, typeName } from "./layout";

/** A top-level name that a declaration asks for. If two wishes have the same name, the lower rank gets it. */
export interface Wish {
  key: string;
  name: string;
  rank: number;
}

/** Where a type is written. An inline map, enum or union is named after that place, as in `TicketStatus`. */
export interface NamePlace {
  key: string;
  name: string;
  origin: Origin;
  rank: number;
}

export type Grant = (wish: Wish) => string;

export const RANK = { resource: 0, action: 1, module: 2, inline: 3 };

/** Collects the declarations of one resource, or of its actions. */
export class UnitWriter {
  /** Each resource that uses a type declares it under the same key, so the file has the type once. */
  readonly declarations = new Map<string, Snippet | undefined>();
  /** The source range of each inline type, and the place that it is named after. */
  readonly sites: { at: Span; site: NamePlace }[] = [];
  readonly unknowns = new Set<string>();
  /** Identifiers in the client follow `names`. JSON keys follow `sent` and `received`. */
  readonly names: ClientNames;
  readonly sent: ClientNames;
  readonly received: ClientNames;

  constructor(
    readonly project: Project,
    readonly side: Side,
    readonly grant: Grant,
    private readonly asComment = docComment,
  ) {
    this.names = clientNames(project, side);
    ({ sent: this.sent, received: this.received } = wireNames(project, side));
  }

  nameOf(resource: Resource, suffix = ""): string {
    const name = typeName(this.names.resourceType(resource)) + suffix;
    return this.grant({
      key: `${resource.name} ${suffix}`,
      name,
      rank: suffix ? RANK.action : RANK.resource,
    });
  }

  /** Writes a declaration once. The key is taken before `write` runs, so that a recursive type ends. */
  declare(
    key: string,
    origin: Origin,
    write: () => Snippet,
    ...comment: (string | false | undefined)[]
  ): void {
    if (this.declarations.has(key)) return;
    this.declarations.set(key, undefined);
    const [above, code] = [this.asComment(...comment), marked(origin, write())];
    this.declarations.set(key, above.length > 0 ? lines(...above, code) : code);
  }

  /** The place that a type is named after. An inline type's place is recorded in `sites`, for hover. */
  siteAt({ shape, type }: TypeNode, outer: NamePlace): NamePlace {
    const site = siteFor(shape, outer);
    if (site === outer && shape.kind !== "scalar") this.sites.push({ at: type.at, site });
    return site;
  }

  /** Counts a type that is not known, and gives a comment that says why. */
  unknown(reason: string, at: Span): string {
    this.unknowns.add(spanKey(at));
    return `/* ${commentText(reason).replaceAll("\n", " ")} */`;
  }
}

export function siteOf(w: UnitWriter, resource: Resource): NamePlace {
  return {
    key: resource.name,
    name: typeName(w.names.resourceType(resource)),
    origin: resource,
    rank: RANK.inline,
  };
}

export function siteWithin(parent: NamePlace, declared: Declared): NamePlace {
  return {
    key: `${parent.key} ${declared.name}`,
    name: parent.name + typeName(declared.name),
    origin: declared,
    rank: RANK.inline,
  };
}

/** A type with a module of its own, such as `MyApp.Sla`, is named after the module and not the site. */
export function siteFor(shape: Shape, site: NamePlace): NamePlace {
  const module = shape.wrappers[0] ?? ("definition" in shape ? shape.definition : undefined);
  return module
    ? {
        key: module.name,
        name: typeName(lastSegment(module.name)),
        origin: module,
        rank: RANK.module,
      }
    : site;
}

export function grantAt(w: UnitWriter, { key, name, rank }: NamePlace, suffix: string): string {
  return w.grant({ key: `${key} ${suffix}`, name: name + suffix, rank });
}

/** An argument's type is named after the action, so that all RPC actions that expose it share one type. */
export function siteInAction(
  w: UnitWriter,
  { resource, action }: Endpoint,
  declared: Declared,
  isField = false,
): NamePlace {
  const owner = siteOf(w, resource);
  return siteWithin(
    isField
      ? owner
      : { ...siteWithin(owner, action), key: `${resource.name} action ${action.name}` },
    declared,
  );
}

export function siteOfEndpoint({ rpc }: Endpoint): NamePlace {
  return {
    key: `rpc ${rpc.domain} ${rpc.name}`,
    name: typeName(rpc.name),
    origin: rpc,
    rank: RANK.action,
  };
}

/** The resource at the other end of a relationship, if the side's server follows it. */
export function relatedResource(w: UnitWriter, field: Field): Resource | undefined {
  const destination = destinationOf(w.project, field);
  return destination && isFollowed(destination, w.side) ? destination : undefined;
}

/** Whether a union needs separate types for input and output. */
export function differsAsInput(w: UnitWriter, { members }: ShapeOf<"union">): boolean {
  return members.some(
    ({ name, type }) =>
      w.sent.format(name) !== w.received.format(name) ||
      ["fields", "resource", "union", "array"].includes(itemShape(w.project, type).shape.kind),
  );
}
