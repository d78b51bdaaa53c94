const DECLARED =
  /^export\s+(?:declare\s+)?(?:async\s+)?(?:function\*?|const|let|class|enum|interface|type)\s+([\p{ID_Continue}$]+)/gmu;
const LISTED = /^export\s+(?:type\s+)?\{([^}]*)\}/gm;

/** The names that a generated file exports. Generators start each export on a line of its own. */
export function exportsIn(text: string): string[] {
  const declared = [...text.matchAll(DECLARED)].map(([, name = ""]) => name);
  const listed = [...text.matchAll(LISTED)].flatMap(([, list = ""]) =>
    list.split(",").flatMap((entry) => /[\p{ID_Continue}$]+(?=\s*$)/u.exec(entry)?.[0] ?? []),
  );
  return [...declared, ...listed];
}
