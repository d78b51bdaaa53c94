import type { GeneratedFile } from "../../../../shared/src/generators/generator";
import type { ClientDiff } from "../../script-checker/messages";

const CONTEXT_LINES = 3;

type FileOnDisk = Pick<GeneratedFile, "text" | "keepBelow"> & { name: string; onDisk: string };

/** Trims the lines that two texts share at the start and at the end, and keeps a few as context. */
function differingParts(texts: string[]): string[] {
  const [a = [], b = []] = texts.map((text) => text.split("\n"));
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [a, b].map((lines) =>
    lines.slice(Math.max(0, head - CONTEXT_LINES), lines.length - tail + CONTEXT_LINES).join("\n"),
  );
}

/** The files that differ from the generated text. Text below a `keepBelow` marker is the user's, and ignored. */
export function compareTexts(files: FileOnDisk[]): ClientDiff {
  const comparison: ClientDiff = { changed: [], onDisk: "", generated: "" };
  for (const { name, onDisk, text, keepBelow } of files) {
    const isMarked = keepBelow && onDisk.includes(keepBelow);
    const texts = [onDisk, text.replaceAll("\r\n", "\n")].map((whole) =>
      isMarked ? whole.slice(0, whole.indexOf(keepBelow)) : whole,
    );
    if (texts[0] === texts[1]) continue;
    const [before = "", after = ""] = differingParts(texts);
    comparison.changed.push(name);
    comparison.onDisk += `// ──── ${name} ────\n${before}\n`;
    comparison.generated += `// ──── ${name} ────\n${after}\n`;
  }
  return comparison;
}
