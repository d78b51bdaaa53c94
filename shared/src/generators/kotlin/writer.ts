import { spanKey, type Span } from "../../elixir/span";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames, type ClientNames } from "../../naming/client-names";
import { wireNames } from "../../naming/wire-names";
import { commentText, docComment, marked, type Origin, type Snippet } from "../generator";
import { settingsOf, type KotlinConfig } from "./settings";
import { lines, typeName } from "./syntax";

/** A top-level name that a declaration would like. When two want the same, the lower rank gets it. */
export interface Wish {
  key: string;
  name: string;
  rank: number;
}

/** Where a type is written. An inline map, enum or union is named after that place. */
export interface NamePlace {
  key: string;
  name: string;
  origin: Origin;
  rank: number;
}

export const RANK = { resource: 0, action: 1, module: 2, inline: 3 };

/** Collects the declarations of one resource, or of its actions. */
export class KotlinWriter {
  /** A type that several resources use is written by each under one key, so the file has it once. */
  readonly declarations = new Map<string, Snippet | undefined>();
  /** Where each inline type is written, and the site that it got. */
  readonly sites: { at: Span; site: NamePlace }[] = [];
  readonly unknowns = new Set<string>();
  readonly settings: KotlinConfig;
  /** What things are called in Kotlin follows from `names`, and their keys from the other two. */
  readonly names: ClientNames;
  readonly sent: ClientNames;
  readonly received: ClientNames;

  constructor(
    readonly project: Project,
    readonly grant: (wish: Wish) => string,
  ) {
    this.settings = settingsOf(project);
    this.names = clientNames(project, this.settings.side);
    ({ sent: this.sent, received: this.received } = wireNames(project, this.settings.side));
  }

  nameOf(resource: Resource, suffix = ""): string {
    const name = typeName(this.names.resourceType(resource)) + suffix;
    return this.grant({
      key: `${resource.name} ${suffix}`,
      name,
      rank: suffix ? RANK.action : RANK.resource,
    });
  }

  /** Writes a declaration unless it is written, or being written, already. */
  declare(
    key: string,
    origin: Origin,
    write: () => Snippet,
    ...comment: (string | false | undefined)[]
  ): void {
    if (this.declarations.has(key)) return;
    this.declarations.set(key, undefined);
    const [above, code] = [docComment(...comment), marked(origin, write())];
    this.declarations.set(key, above.length > 0 ? lines(...above, code) : code);
  }

  unknown(reason: string, at: Span): string {
    this.unknowns.add(spanKey(at));
    return `/* ${commentText(reason).replaceAll("\n", " ")} */ JsonElement`;
  }
}
