/** The values of the two `ashLens.server` settings at one level: the user's, the workspace's or a folder's. */
export interface SettingsLevel {
  url: unknown;
  headers: unknown;
}

export interface Destination {
  address: string;
  headers: Record<string, string>;
  /** The names of the headers that were set for another address. */
  withheld: string[];
}

const addressIn = (url: unknown) =>
  typeof url === "string" ? url.trim().replace(/\/+$/, "") : undefined;

/**
 * Headers often hold a credential, and VS Code merges the user's headers into those of any workspace. So a
 * level's headers go only to the address that is in effect at that level. `levels` starts with the most
 * general.
 */
export function destinationOf(levels: SettingsLevel[]): Destination | undefined {
  const addressAt = (level: number) =>
    levels
      .slice(0, level + 1)
      .map(({ url }) => addressIn(url))
      .findLast((one) => one !== undefined);
  const address = addressAt(levels.length - 1);
  if (!address) return undefined;
  const all = levels.flatMap(({ headers }, level) =>
    Object.entries(typeof headers === "object" ? (headers ?? {}) : {}).map(([name, value]) => ({
      name: name.toLowerCase(),
      value: String(value),
      isSent: addressAt(level) === address,
    })),
  );
  const headers = Object.fromEntries(
    all.filter(({ isSent }) => isSent).map(({ name, value }) => [name, value]),
  );
  const withheld = all.map(({ name }) => name).filter((name) => !Object.hasOwn(headers, name));
  return { address, headers, withheld: [...new Set(withheld)] };
}
