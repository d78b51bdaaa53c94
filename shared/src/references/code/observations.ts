import { spanKey, type Span } from "../../elixir/span";
import type { Evidence } from "../doubt";
import type { Named } from "../symbols";
import type { Token } from "./reader";

/** What one token was found to name, over all the readings of its function. */
export interface Observation {
  at: Span;
  /** What it was proved to stand for. */
  proved: Named[];
  /** What it may stand for, each with the evidence. */
  likely: { symbol: Named; doubt: Evidence }[];
  /** In some reading, the token was proved to name no symbol. */
  wasOther: boolean;
  /** In some reading, the value that the token belongs to was unknown. */
  wasUnknown: boolean;
}

export class Observations {
  readonly #all = new Map<string, Observation>();
  readonly #links: [Token, Token[]][] = [];

  /** Only these names are of interest. */
  constructor(private readonly names: ReadonlySet<string>) {}

  note({ name, at }: Token, symbols: Named[] | undefined, doubt?: Evidence): void {
    if (!this.names.has(name)) return;
    const seen = this.#all.get(spanKey(at)) ?? {
      at,
      proved: [],
      likely: [],
      wasOther: false,
      wasUnknown: false,
    };
    this.#all.set(spanKey(at), seen);
    if (!symbols) seen.wasUnknown = true;
    else if (doubt) seen.likely.push(...symbols.map((symbol) => ({ symbol, doubt })));
    else if (symbols.length === 0) seen.wasOther = true;
    else seen.proved.push(...symbols);
  }

  sameAs(token: Token, others: Token[]): void {
    if (this.names.has(token.name)) this.#links.push([token, others]);
  }

  /** By `spanKey`. Ask once all is read. */
  settled(): Map<string, Observation> {
    for (const [token, others] of this.#links.splice(0))
      for (const { at } of others) {
        const { proved = [], likely = [] } = this.#all.get(spanKey(at)) ?? {};
        const symbols = [...proved, ...likely.map(({ symbol }) => symbol)];
        this.note(token, symbols, symbols.length > 0 ? "readFromInput" : undefined);
      }
    return this.#all;
  }
}
