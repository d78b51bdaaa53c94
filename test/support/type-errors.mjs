import { Project, ts } from "ts-morph";

const STRICT = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  skipDefaultLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ["lib.es2022.d.ts", "lib.dom.d.ts"],
};

/** One project for each set of options, so that the standard library and Zod are parsed once. */
const projects = new Map();

function projectWith(options) {
  const key = JSON.stringify(options);
  if (!projects.has(key))
    projects.set(key, new Project({ compilerOptions: { ...STRICT, ...options } }));
  return projects.get(key);
}

function describe({ file, start, messageText }) {
  const place = file
    ? `${file.fileName.split("/").at(-1)}:${file.getLineAndCharacterOfPosition(start).line + 1}: `
    : "";
  return place + ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 200);
}

/** Strict type errors in `files` and all that they import. */
export function typeErrors(files, options = {}) {
  const project = projectWith(options);
  for (const file of files) project.addSourceFileAtPath(file);
  const program = project.getProgram().compilerObject;
  try {
    return ts.getPreEmitDiagnostics(program).map(describe);
  } finally {
    for (const { fileName } of program.getSourceFiles())
      if (!fileName.includes("/node_modules/")) project.getSourceFile(fileName)?.forget();
  }
}
