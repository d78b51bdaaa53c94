/*
 * A new Xcode 26 app isolates every declaration to the main actor, unless it says `nonisolated`.
 * Swift 6.0 refuses that word on a type or an extension, and `#if` cannot enclose a single modifier.
 * So the shared code is written once for each compiler, and a generated type is written only once:
 * it opts out by conforming to a nonisolated protocol, which its extensions then follow.
 */

/** The protocol for a generated type that conforms to no other protocol of the shared code. */
export const NONISOLATED = "AshNonisolated";

const MARKER = `/// Keeps a type off the main actor, also in a target whose default isolation is \`MainActor\`.
public protocol ${NONISOLATED}: Sendable {}`;

const TOP_LEVEL_TYPE =
  /^(?=(?:(?:public|private|indirect) )*(?:struct|enum|protocol|extension) )/gm;

export function forEachCompiler(shared: string): string {
  const code = `${MARKER}\n\n${shared}`;
  return [
    "// The shared code follows twice, since Swift 6.0 has no `nonisolated` types.\n#if compiler(>=6.1)",
    code.replace(TOP_LEVEL_TYPE, "nonisolated "),
    "#else",
    code,
    "#endif",
  ].join("\n\n");
}
