import { isUtf8 } from "node:buffer";
import type { FileSystem } from "./file-system";

const MEGABYTE = 1024 * 1024;
export const MAX_SOURCE_BYTES = 5 * MEGABYTE;
/** The limit for a manifest dump or a generated client, which grow with the whole project. */
export const MAX_GENERATED_BYTES = 100 * MEGABYTE;

export interface Content {
  /** The text without its byte-order mark, as editors show it. */
  text: string;
  hasBom?: boolean;
  /** Why the file must not be parsed. `text` then serves only to tell whether the file concerns Ash. */
  refusal?: { message: string; offset: number };
}

const tooLarge = (limit: number) => ({
  message: `This file is larger than ${limit / MEGABYTE} MB, so Ash Lens does not read it.`,
  offset: 0,
});

export const TOO_LARGE = tooLarge(MAX_SOURCE_BYTES);

const UTF8 = new TextDecoder();

function wideEncoding([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

/** The one place where bytes become text. */
export function readContent(
  fileSystem: FileSystem,
  file: string,
  sourceLimit = MAX_SOURCE_BYTES,
): Content | undefined {
  const isSource = !file.endsWith(".json");
  const limit = isSource ? sourceLimit : MAX_GENERATED_BYTES;
  const bytes = fileSystem.read(file, limit + 1);
  if (!bytes) return undefined;

  const wide = wideEncoding(bytes);
  const text = (wide ? new TextDecoder(wide) : UTF8).decode(bytes);
  if (!isSource) return { text };
  if (bytes.length > limit) return { text: text.slice(0, MEGABYTE), refusal: tooLarge(limit) };
  const advice = "Elixir source must be UTF-8: save it with that encoding.";
  if (wide)
    return { text, refusal: { message: `This file is encoded as UTF-16. ${advice}`, offset: 0 } };
  if (text.includes("\ufffd") && !isUtf8(bytes))
    return {
      text,
      refusal: {
        message: `This character is in another encoding than UTF-8. ${advice}`,
        offset: text.indexOf("\ufffd"),
      },
    };
  return { text, hasBom: bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf };
}
