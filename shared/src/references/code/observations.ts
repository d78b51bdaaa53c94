import { spanKey, type Span } from "../../elixir/span";
import type { Evidence } from "../doubt";
import type { Token } from "../sites/names";
import type { Named } from "../symbols";

/** The symbols that one token names, over all the readings of its function. */
export interface Observation {
  at: Span;
  proved: Named[];
  likely: { symbol: Named; doubt: Evidence }[];
  /** In some reading, the token was proved to name no symbol. */
  wasOther: boolean;
  /** In some reading, the value that the token belongs to was unknown. */
  wasUnknown: boolean;
  /** The token is a key that is read from the actor. */
  isActorKey?: boolean;
}

export class Observations {
  readonly #all = new Map<string, Observation>();
  readonly #links = new Map<string, { token: Token; others: Set<Token> }>();

  /** Tokens with a name outside `names` are ignored. */
  constructor(private readonly names: ReadonlySet<string>) {}

  /** Records the symbols that a token names. An empty list proves that it names none, and `undefined` is unknown. */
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
    else if (symbols.length === 0 && !doubt) seen.wasOther = true;
    // A function may be read many times, so each symbol is kept once.
    for (const symbol of symbols ?? []) {
      const isIt = (other: Named) => other.declared === symbol.declared;
      if (!doubt && !seen.proved.some(isIt)) seen.proved.push(symbol);
      if (doubt && !seen.likely.some((one) => isIt(one.symbol)))
        seen.likely.push({ symbol, doubt });
    }
  }

  /** Records that a policy reads the token from the actor, so that a rename that misses it changes who has access. */
  noteActorKey({ at }: Token): void {
    const seen = this.#all.get(spanKey(at));
    if (seen) seen.isActorKey = true;
  }

  has({ at }: Token): boolean {
    return this.#all.has(spanKey(at));
  }

  /** Records that `params.title` names the same symbol as the key in `params = %{title: …}`. */
  sameAs(token: Token, others: Token[]): void {
    if (!this.names.has(token.name)) return;
    const link = this.#links.get(spanKey(token.at)) ?? { token, others: new Set() };
    this.#links.set(spanKey(token.at), link);
    for (const other of others) link.others.add(other);
  }

  /** The observations by `spanKey`. Call this after the whole file is read. */
  settled(): Map<string, Observation> {
    for (const { token, others } of this.#links.values())
      for (const { at } of others) {
        const { proved = [], likely = [] } = this.#all.get(spanKey(at)) ?? {};
        const symbols = [...proved, ...likely.map(({ symbol }) => symbol)];
        this.note(token, symbols, symbols.length > 0 ? "readFromInput" : undefined);
      }
    return this.#all;
  }
}
