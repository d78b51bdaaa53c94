/** A stretch of one file, in UTF-16 offsets. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

export function contains(span: Span, file: string, offset: number): boolean {
  return span.file === file && span.start <= offset && offset <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function spanKey({ file, start, end }: Span): string {
  return `${file}:${start}:${end}`;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end && a.file === b.file;
}

/** The item with the shortest span among those that hold the offset. */
export function innermost<T extends { at: Span }>(
  items: readonly T[],
  file: string,
  offset: number,
): T | undefined {
  const length = ({ at }: T) => at.end - at.start;
  return items
    .filter(({ at }) => contains(at, file, offset))
    .sort((a, b) => length(a) - length(b))[0];
}
