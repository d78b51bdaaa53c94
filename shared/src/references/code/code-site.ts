import { uniqueBy } from "../../collections";
import type { CodeCandidate } from "../inputs";
import type { Token } from "../sites/names";
import type { Site } from "../sites/site";
import type { Owned, CodeValue } from "./value";

export type { CodeCandidate };

/** Each kind of site has its own diagnostic. */
export type SiteKind =
  "name" | "record key" | "input" | "value" | "option" | "function" | "missing input";

/** A place in plain Elixir that has a name of Ash's or of the project's. */
export interface CodeSite extends Site {
  kind: SiteKind;
  meant: CodeCandidate | undefined;
  candidates: () => CodeCandidate[];
}

/** Whether a value surely belongs to its resources. Storing a map in a variable does not change its keys. */
const isProved = ({ doubt }: CodeValue) => !doubt || doubt === "mapInVariable";

function mayHave({ extraNames }: Owned, name: string): boolean {
  return extraNames === "any" || !!extraNames?.includes(name);
}

function merged(first: CodeSite, second: CodeSite): CodeSite {
  const [one, other] = [first.objection, second.objection];
  const nor = ", nor of another resource or action that may be meant here";
  return {
    ...first,
    meant: first.meant ?? second.meant,
    candidates: () => uniqueBy([...first.candidates(), ...second.candidates()], ({ name }) => name),
    objection: one &&
      other && {
        ...one,
        problem:
          one.problem === other.problem || one.problem.endsWith(nor)
            ? one.problem
            : one.problem + nor,
        needsNearMiss: one.needsNearMiss === true || other.needsNearMiss,
      },
  };
}

/**
 * Gathers the sites of one file. A token is read once for each caller of its function and for each
 * resource that it may belong to, and it keeps an objection only if every reading has one.
 */
export class SiteCollector {
  readonly #sites = new Map<string, CodeSite>();
  readonly #undecided = new Set<number>();
  readonly #probed = new Set<string>();
  readonly #whenRun = new WeakMap<CodeValue, () => void>();

  /** With `onlyObjections`, a site without an objection is not kept, which saves most of the work. */
  constructor(
    private readonly file: string,
    private readonly onlyObjections = false,
  ) {}

  /** `owned` is the record, query or changeset that the name is looked up on, if there is one. */
  add(site: CodeSite, owned?: Owned): void {
    if (site.at.file !== this.file) return;
    if (this.onlyObjections && !site.objection && site.kind !== "missing input")
      return this.undecided(site);
    const isGuess = site.isGuess === true || (owned && !isProved(owned));
    const isJudged = !isGuess && !(owned && mayHave(owned, site.name));
    const objection =
      site.objection && owned?.isShared
        ? { ...site.objection, needsNearMiss: true }
        : site.objection;
    const read = { ...site, isGuess, objection: isJudged ? objection : undefined };
    const key = `${site.at.start} ${site.kind === "missing input"}`;
    const earlier = this.#sites.get(key);
    this.#sites.set(key, earlier ? merged(earlier, read) : read);
  }

  /** Records a reading with no objection to the token, such as one in which its resource is not known. */
  undecided({ at }: Pick<Token, "at">): void {
    if (at.file === this.file) this.#undecided.add(at.start);
  }

  /** Records that the code tests for a name, as with `Map.has_key?`, so the name's absence is no mistake. */
  probed(name: string): void {
    this.#probed.add(name);
  }

  has({ at }: Token): boolean {
    return at.file === this.file && this.#sites.has(`${at.start} false`);
  }

  /** Defers a check until this same changeset or query is run, with no other step in between. */
  whenRun(value: CodeValue, check: () => void): void {
    this.#whenRun.set(value, check);
  }

  run(value: CodeValue | undefined): void {
    if (value) this.#whenRun.get(value)?.();
  }

  /** The sites in the order of the text. Call this after the whole file is read. */
  settled(): CodeSite[] {
    const isExcused = ({ at, kind, name }: CodeSite) =>
      (kind !== "missing input" && this.#undecided.has(at.start)) ||
      ((kind === "name" || kind === "record key") && this.#probed.has(name));
    return [...this.#sites.values()]
      .map((site) => (site.objection && isExcused(site) ? { ...site, objection: undefined } : site))
      .sort((a, b) => a.at.start - b.at.start);
  }
}
