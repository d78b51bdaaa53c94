import { ts } from "ts-morph";
import { unique } from "../../../../shared/src/collections";

interface Reach {
  /** The client's declarations that a property has to agree with. */
  targets: ts.Node[];
  doubt?: string;
}

/**
 * A graph of the properties that must keep the same name, because a value that has one is used where the other
 * is expected. A path ends at a declaration of the client.
 */
export class Links {
  readonly #neighbours = new Map<ts.Node, Set<ts.Node>>();
  readonly #guessed = new Map<ts.Node, ts.Node[]>();
  readonly #reaches = new Map<ts.Node, Reach>();

  constructor(
    private readonly isClient: (node: ts.Node) => boolean,
    private readonly isOwn: (node: ts.Node) => boolean,
  ) {}

  link(some: readonly ts.Node[], others: readonly ts.Node[]): void {
    const add = (from: ts.Node, to: ts.Node) => {
      if (from === to || !this.isOwn(from) || !(this.isOwn(to) || this.isClient(to))) return;
      this.#neighbours.set(from, (this.#neighbours.get(from) ?? new Set<ts.Node>()).add(to));
    };
    for (const one of some)
      for (const other of others) {
        add(one, other);
        add(other, one);
      }
  }

  /** Records that a hand-written property seems to mirror the client's, though only `any` connects them. */
  guess(own: ts.Node, targets: readonly ts.Node[]): void {
    this.#guessed.set(own, [...(this.#guessed.get(own) ?? []), ...targets]);
  }

  #around(node: ts.Node): ts.Node[] {
    return [...(this.#neighbours.get(node) ?? [])];
  }

  #direct(node: ts.Node): ts.Node[] {
    return this.#around(node).filter(this.isClient);
  }

  /** Call this only after every link is made, since the result is cached. */
  reach(declaration: ts.Node): Reach {
    if (this.isClient(declaration)) return { targets: [declaration] };
    const direct = this.#direct(declaration);
    if (direct.length > 0 && ts.isObjectLiteralElement(declaration)) return { targets: direct };
    return this.#reaches.get(declaration) ?? this.#reachOfGroup(declaration);
  }

  #reachOfGroup(start: ts.Node): Reach {
    const group = new Set([start]);
    for (const node of group)
      for (const next of this.#around(node)) if (!this.isClient(next)) group.add(next);
    const members = [...group];
    const proved = members.flatMap((node) => this.#direct(node));
    const guessed = members.flatMap((node) => this.#guessed.get(node) ?? []);
    const touchesClient = (node: ts.Node) =>
      [node, ...this.#around(node).filter(ts.isObjectLiteralElement)].some(
        (near) => this.#direct(near).length > 0,
      );
    const hasStrangers = members.some(
      (node) => !ts.isObjectLiteralElement(node) && !touchesClient(node),
    );
    const doubt =
      proved.length === 0
        ? "a hand-written type that mirrors the resource"
        : hasStrangers && "a hand-written type that other data goes into as well";
    const reach = { targets: unique([...proved, ...guessed]), ...(doubt && { doubt }) };
    for (const node of members) this.#reaches.set(node, reach);
    return reach;
  }
}
