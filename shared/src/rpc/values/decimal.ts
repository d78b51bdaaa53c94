import { Decimal as DecimalJs } from "decimal.js";

const MAX_DIGITS = 1000;
const Exact = DecimalJs.clone({ precision: 2 * MAX_DIGITS });
/** Elixir divides to 28 digits. */
const Quotient = DecimalJs.clone({ precision: 28 });

/** An exact decimal that keeps its trailing zeros, as Elixir's does. */
export class Decimal {
  private constructor(
    // Being private keeps the library out of the package's type declarations.
    private readonly amount: DecimalJs,
    readonly scale = amount.decimalPlaces(),
  ) {}

  static parse(text: string): Decimal | undefined {
    const match =
      text.length <= MAX_DIGITS &&
      /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
    if (!match) return undefined;
    const scale = (match[1]?.length ?? 0) - Number(match[2] ?? 0);
    return new Decimal(new Exact(text), Math.max(0, scale));
  }

  static of(number: number | bigint | Decimal): Decimal {
    return number instanceof Decimal ? number : new Decimal(new Exact(String(number)));
  }

  plus(other: Decimal): Decimal {
    return new Decimal(this.amount.plus(other.amount), Math.max(this.scale, other.scale));
  }

  minus(other: Decimal): Decimal {
    return new Decimal(this.amount.minus(other.amount), Math.max(this.scale, other.scale));
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.amount.times(other.amount), this.scale + other.scale);
  }

  dividedBy(other: Decimal): Decimal | null {
    if (other.amount.isZero()) return null;
    const amount = new Exact(Quotient.div(this.amount, other.amount));
    return new Decimal(amount, Math.max(amount.decimalPlaces(), this.scale - other.scale));
  }

  round(places: number): Decimal {
    return new Decimal(this.amount.toDecimalPlaces(places), places);
  }

  compare(other: Decimal): number {
    return this.amount.cmp(other.amount);
  }

  get precision(): number {
    return this.amount.precision(true);
  }

  toNumber(): number {
    return this.amount.toNumber();
  }

  withoutTrailingZeros(): string {
    return this.amount.toFixed();
  }

  toString(): string {
    return this.amount.toFixed(this.scale);
  }
}
