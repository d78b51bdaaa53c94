import { posix } from "node:path";

/** Editors and Windows itself spell a drive's letter in either case. */
export function withPlainDrive(absolute: string): string {
  return absolute.replace(/^\/?([a-z]:)/i, (_, drive: string) => drive.toLowerCase());
}

export function isAbsolute(path: string): boolean {
  return /^(\/|[a-z]:)/i.test(path);
}

/** A path from config or settings, which may be absolute or come from Windows, as Ash Lens spells it. */
export function resolvePath(folder: string, written: string): string {
  const path = withPlainDrive(written.replaceAll("\\", "/"));
  const whole = isAbsolute(path) ? path : `${folder.replace(/\/$/, "")}/${path}`;
  // A share on a Windows network starts with two slashes.
  return (whole.startsWith("//") ? "/" : "") + posix.normalize(whole).replace(/(?<=.)\/$/, "");
}
