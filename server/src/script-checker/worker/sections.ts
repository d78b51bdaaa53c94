import { declarationsIn, type ScriptDeclaration } from "./declarations";

/** A comment or a template is passed over whole, since a line in it may begin with `export`. */
const BOUNDARY = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\[^])*`|\n(?=export )/g;

/** Cuts a generated file before each export. Each section can be parsed by itself. */
export function sectionsOf(text: string): string[] {
  const sections: string[] = [];
  let start = 0;
  for (const { 0: match, index } of text.matchAll(BOUNDARY)) {
    if (match !== "\n") continue;
    sections.push(text.slice(start, index));
    start = index + 1;
  }
  return [...sections, text.slice(start)];
}

type Declarations = [name: string, ScriptDeclaration][];

/** Parses the sections of one project's clients. An edit changes few of them, so the rest are kept. */
export class SectionReader {
  readonly #known = new Map<string, Declarations>();

  constructor(private readonly parse = declarationsIn) {}

  read(section: string): Declarations {
    let declarations = this.#known.get(section);
    if (declarations) return declarations;
    // Copies the string, because V8 keeps the whole file alive for as long as a slice of it lives.
    const own = ` ${section}`.slice(1);
    this.#known.set(own, (declarations = this.parse(own)));
    return declarations;
  }

  keepOnly(sections: Set<string>): void {
    for (const section of this.#known.keys())
      if (!sections.has(section)) this.#known.delete(section);
  }
}
