import { unique, byName } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { underscore } from "../../../../shared/src/elixir/inflection";
import type { Resource } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { resourcesNamedBy } from "../../../../shared/src/references/code/names";
import { allSymbols, canonical, sameSymbol } from "../../../../shared/src/references/declarations";
import type { Named } from "../../../../shared/src/references/symbols";

/** What can be told of a symbol from the words around a place, where no flow of values leads there. */
export class Clues {
  readonly resource: Resource | undefined;
  /** The other resources that have something of this name. */
  readonly rivals: Resource[];
  /** Its name is made of several words, and nothing else has it. */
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

  /** Whether what stands before a dot is named after the resource, after another, or after neither. */
  receiverIn(before: string): "ours" | "another" | undefined {
    const receiver = /(\w+)[?!]?(?:\[\w*\])?\??\.$/.exec(before)?.[1];
    const named = receiver && resourcesNamedBy(this.project, receiver);
    if (!named || !this.resource) return undefined;
    return named.names.includes(this.resource.name) ? "ours" : "another";
  }

  /** Whether a text speaks of the resource, and of no other that has the name. */
  isSoleSubjectOf(text: string): boolean {
    const mentions = ({ name }: Resource) =>
      new RegExp(
        `(?<![A-Z])${lastSegment(name)}s?(?![a-z])|(?<![a-zA-Z])${underscore(lastSegment(name))}s?(?![a-z])`,
      ).test(text);
    return !!this.resource && mentions(this.resource) && !this.rivals.some(mentions);
  }

  /** Whether some keys are mostly the resource's, and fit no other as well. */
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
