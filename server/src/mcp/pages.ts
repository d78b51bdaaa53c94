/** About 1,500 tokens. */
export const PAGE_CHARACTERS = 6000;

/** Splits a reply between lines. Only a line that is longer than a page is split itself. */
export function pagesOf(text: string): string[] {
  const pages: string[] = [];
  let rest = text;
  while (rest.length > PAGE_CHARACTERS) {
    const lineEnd = rest.lastIndexOf("\n", PAGE_CHARACTERS);
    const splitsCharacter = (rest.codePointAt(PAGE_CHARACTERS - 1) ?? 0) > 0xffff;
    const end = lineEnd > 0 ? lineEnd : PAGE_CHARACTERS - Number(splitsCharacter);
    pages.push(rest.slice(0, end));
    rest = rest.slice(lineEnd > 0 ? end + 1 : end);
  }
  return [...pages, rest];
}

export function pageText(pages: string[], page: number): string | undefined {
  const text = pages[page - 1];
  if (text === undefined || pages.length === 1) return text;
  const next = page < pages.length ? ` Repeat the call with "page": ${page + 1} for more.` : "";
  return `${text}\n\n[Page ${page} of ${pages.length}.${next}]`;
}
