import fs from "node:fs";
import path from "node:path";
import { ruleFailures } from "../../server/src/features/diagnostics";
import { fixesFor } from "../../server/src/features/fixes";
import { Workspace } from "../../server/src/workspace/workspace";
import { createParser } from "../../shared/src/elixir/parser";
import { resolvePath } from "../../shared/src/paths";
import { allDiagnostics } from "./diagnostics";

export const ROOT = "/project";

export const parse = await createParser({
  runtime: fs.readFileSync("node_modules/web-tree-sitter/web-tree-sitter.wasm"),
  grammar: fs.readFileSync("node_modules/tree-sitter-elixir/tree-sitter-elixir.wasm"),
});

export const mixFile = (app = "app", settings = 'deps: [{:ash_typescript, "~> 0.17.3"}]') =>
  `defmodule Mix${app}.MixProject do\n  use Mix.Project\n  def project, do: [app: :${app}${settings && `, ${settings}`}]\nend\n`;

export function readFolder(folder) {
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile());
  return Object.fromEntries(
    files.map((file) => [
      file.replaceAll("\\", "/"),
      fs.readFileSync(path.join(folder, file), "utf8"),
    ]),
  );
}

export const conformanceApp = (name) => readFolder(`test/conformance/data/apps/${name}`);

/** A workspace over files in memory. It gets a `mix.exs` unless it has one somewhere. */
export function openWorkspace(given, root = ROOT) {
  const absolute = (file) => resolvePath(root, file);
  const hasMix = Object.keys(given).some((file) => file.endsWith("mix.exs"));
  const disk = new Map(
    Object.entries({ ...(!hasMix && { "mix.exs": mixFile() }), ...given }).map(
      ([file, content]) => [absolute(file), content],
    ),
  );
  const reads = [];
  const workspace = new Workspace(
    {
      list(folder) {
        const below = [...disk.keys()]
          .filter((file) => file.startsWith(`${folder}/`))
          .map((file) => file.slice(folder.length + 1).split("/"));
        return [
          ...new Map(
            below.map(([name, ...rest]) => [name, { name, isFolder: rest.length > 0 }]),
          ).values(),
        ];
      },
      read(file, limit) {
        if (disk.has(file)) reads.push(file.slice(root.length + 1));
        return disk.has(file) ? Buffer.from(disk.get(file)).subarray(0, limit) : undefined;
      },
      realPath: (file) => file,
    },
    parse,
  );
  workspace.folders.set([root]);

  const app = {
    workspace,
    reads,
    get project() {
      return workspace.projects()[0];
    },
    text: (file) => workspace.files.text(absolute(file)),
    type: (file, text) => workspace.files.open(absolute(file), text),

    close: (file) => workspace.files.close(absolute(file)),

    /** Writes a file on disk, or deletes it. */
    write(file, text) {
      const kind =
        text === undefined ? "deleted" : disk.has(absolute(file)) ? "changed" : "created";
      if (text === undefined) disk.delete(absolute(file));
      else disk.set(absolute(file), text);
      workspace.changedOnDisk([{ path: absolute(file), kind }]);
    },

    /** Many cases use an absent extension on purpose, so the hint about that is left out unless asked for. */
    diagnostics({ withPartlyChecked = false } = {}) {
      const [failure] = ruleFailures(workspace);
      if (failure) throw new Error(failure);
      return allDiagnostics(workspace).filter(
        ({ finding }) => withPartlyChecked || finding.code !== "partly-checked",
      );
    },

    /** Each as `code token`, with the severity in front unless it is an error. */
    findings: () =>
      app
        .diagnostics()
        .map(({ finding, severity, file, range }) =>
          [
            severity !== "error" && severity,
            finding.code,
            workspace.positions.lines(file).getText(range),
          ]
            .filter(Boolean)
            .join(" "),
        ),

    fixes: (index = 0) => fixesFor(workspace, app.diagnostics()[index]),

    apply(fix) {
      for (const [file, text] of fix.texts) workspace.files.open(file, text);
    },

    /** Applies the fix of the first diagnostic whose title matches. */
    fix(title = /./) {
      const fix = app.fixes().find((candidate) => title.test(candidate.title));
      if (!fix)
        throw new Error(`No fix matches ${title} among: ${app.fixes().map((one) => one.title)}`);
      app.apply(fix);
      return fix;
    },

    /** The file and position of the `‸` in `marked`, a piece of the file's text. */
    at(file, marked) {
      const start = app.text(file).indexOf(marked.replace("‸", ""));
      if (start < 0) throw new Error(`${file} does not hold ${marked}`);
      return [
        absolute(file),
        workspace.positions.lines(absolute(file)).positionAt(start + marked.indexOf("‸")),
      ];
    },
  };
  return app;
}
