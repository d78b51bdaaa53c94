import { unique, byName } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { underscore } from "../../../../shared/src/elixir/inflection";
import type { Resource } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { resourcesNamedBy } from "../../../../shared/src/references/code/names";
import { allSymbols, canonical, sameSymbol } from "../../../../shared/src/references/declarations";
import type { Named } from "../../../../shared/src/references/symbols";

/** Judges by the surrounding words whether a place means a symbol, where the data flow proves nothing. */
export class Clues {
  readonly resource: Resource | undefined;
  /** The other resources that declare the same name. */
  readonly rivals: Resource[];
  /** No other declaration has the name, and it has several words or a `?`, or is that of an RPC action. */
  readonly isDistinctive: boolean;

  constructor(
    private readonly project: Project,
    symbol: Named,
  ) {
    const { name } = symbol.declared;
    const isAlike = (other: Named) =>
      ["action", "rpc", "event", "route"].every(
        (kind) => (other.kind === kind) === (symbol.kind === kind),
      );
    const namesakes = allSymbols(project).filter(
      (other) =>
        other.declared.name === name && isAlike(other) && !sameSymbol(canonical(other), symbol),
    );
    this.resource = "resource" in symbol ? symbol.resource : undefined;
    this.rivals = unique(
      namesakes.flatMap((other) =>
        "resource" in other && other.resource !== this.resource ? other.resource : [],
      ),
    );
    this.isDistinctive =
      namesakes.length === 0 && (symbol.kind === "rpc" || /[^_]_[^_]|\?/.test(name));
  }

  /** Which resource the receiver before a dot is named after, as `post.` is after `Post`. */
  receiverIn(before: string): "ours" | "another" | undefined {
    const receiver = /(\w+)[?!]?(?:\[\w*\])?\??\.$/.exec(before)?.[1];
    const named = receiver && resourcesNamedBy(this.project, receiver);
    if (!named || !this.resource) return undefined;
    return named.names.includes(this.resource.name) ? "ours" : "another";
  }

  /** Whether a text mentions the symbol's resource, and none of the rivals. */
  isSoleSubjectOf(text: string): boolean {
    const mentions = ({ name }: Resource) =>
      new RegExp(
        `(?<![A-Z])${lastSegment(name)}s?(?![a-z])|(?<![a-zA-Z])${underscore(lastSegment(name))}s?(?![a-z])`,
      ).test(text);
    return !!this.resource && mentions(this.resource) && !this.rivals.some(mentions);
  }

  /** Whether most of the keys are fields or arguments of the resource, and every rival has fewer of them. */
  areOurKeys(keys: string[]): boolean {
    const fit = ({ fields, actions }: Resource) =>
      keys.filter(
        (key) => byName(fields, key) ?? actions.some((action) => byName(action.arguments, key)),
      ).length;
    const ours = this.resource ? fit(this.resource) : 0;
    return (
      ours > 1 && ours * 3 >= keys.length * 2 && this.rivals.every((rival) => fit(rival) < ours)
    );
  }
}
