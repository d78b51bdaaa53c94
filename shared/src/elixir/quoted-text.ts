const ESCAPES: Partial<Record<string, string>> = {
  "0": "\0",
  a: "\x07",
  b: "\b",
  d: "\x7f",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
  "\n": "",
};

export function unescape(text: string): string {
  return text.replace(
    /\\(u\{[\da-f]{1,6}\}|u[\da-f]{4}|x[\da-f]{1,2}|[^])/gi,
    (_, code: string) => {
      if (code.length === 1) return ESCAPES[code] ?? code;
      const point = parseInt(code.replace(/[ux{}]/gi, ""), 16);
      return point <= 0x10ffff ? String.fromCodePoint(point) : "\ufffd";
    },
  );
}

/** Removes a heredoc's opening line break and the indentation of its closing quotes. */
export function dedentHeredoc(pieces: string[]): string[] {
  const width = /\n([ \t]*)$/.exec(pieces.at(-1) ?? "")?.[1]?.length ?? 0;
  const indentation = new RegExp(`\n[ \t]{0,${width}}`, "g");
  return pieces.map((piece, index) => {
    const dedented = piece.replace(indentation, "\n");
    return index === 0 ? dedented.replace(/^[ \t]*\n/, "") : dedented;
  });
}

export function stringSource(value: string): string {
  return JSON.stringify(value).replaceAll("#{", "\\#{");
}

const PLAIN_ATOM = /^[\p{L}_][\p{L}\p{N}_@]*[?!]?$/u;

export function atomSource(name: string): string {
  if (name === "true" || name === "false" || name === "nil") return name;
  return `:${PLAIN_ATOM.test(name) ? name : stringSource(name)}`;
}

export function keySource(name: string): string {
  return `${PLAIN_ATOM.test(name) ? name : stringSource(name)}:`;
}
