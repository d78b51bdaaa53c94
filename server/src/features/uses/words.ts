/** Escapes a name for a regular expression with the `u` flag. */
export const escaped = (name: string) =>
  name.replace(
    /[^\p{L}\p{N}_]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16) ?? ""}}`,
  );

/** The offsets at which a name matches one of the forms. A form is a pattern in which `NAME` is the name. */
export function offsetsOf(text: string, name: string, forms: string[]): number[] {
  const word = `(?<![\\w@$])${escaped(name)}(?![\\w?!$]|-\\w)`;
  const optionalRead = `(?<=\\.)${escaped(name)}(?=[?!][.;,)\\s])`;
  const pattern = new RegExp(
    forms
      .map((form) => (form === "read?" ? optionalRead : form.replace("NAME", () => word)))
      .join("|"),
    "yu",
  );
  // The forms have long lookbehinds, so they are tried only where the name occurs.
  const offsets: number[] = [];
  for (let at = text.indexOf(name); at >= 0 && at < text.length; at = text.indexOf(name, at + 1)) {
    pattern.lastIndex = at;
    if (pattern.test(text)) offsets.push(at);
  }
  return offsets;
}

export const AS_ATOM = ["(?<=(?<!:):)NAME"];
export const AS_STRING = ['(?<="[+-]{0,2})NAME(?=")', "(?<=~w[(\\[][^)\\]]{0,500})NAME"];
export const AS_ELIXIR_KEY = [...AS_ATOM, ...AS_STRING, "NAME(?=:\\s)", "(?<=\\.)NAME(?!\\()"];
export const AS_CLIENT_KEY = [
  "(?<=[.\"'`+-])NAME",
  "read?",
  "NAME(?=:)",
  "(?<=[{,]\\s{0,40})NAME(?=\\s*[,}])",
];
