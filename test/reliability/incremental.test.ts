import fc from "fast-check";
import { expect, test } from "vitest";
import { preview } from "../../server/src/features/preview";
import { locatedUnknowns } from "../../server/src/features/unknowns";
import { GENERATORS } from "../../shared/src/generators/index";
import { seeded } from "../support/seeded";
import { conformanceApp, openWorkspace, parse, ROOT } from "../support/workspace";

/** Replaces one match of a pattern, chosen by a number. */
const atOne = (pattern, replacement) => (text, choice) => {
  const matches = [...text.matchAll(pattern)];
  const chosen = matches[choice % matches.length]?.index;
  return text.replace(pattern, (match, ...rest) =>
    rest.at(-2) === chosen ? replacement.replaceAll("$&", match) : match,
  );
};

const EDITS = [
  atOne(/(attribute|argument|calculate|rpc_action|metadata) :/g, "$&x_1"),
  atOne(/(read|create|update|destroy|action) :\w+/g, "$&_old"),
  atOne(/public\? ?:? true/g, "public?: false"),
  atOne(/allow_nil\?: false/g, "allow_nil?: true"),
  atOne(/:string|:integer|:date/g, ":boolean"),
  atOne(/:snake_case|:camel_case/g, ":pascal_case"),
  atOne(/(Desk|Fleet)(\.\w+)+/g, "$&Old"),
  atOne(/(?<=type_name[ (]")\w+/g, "Ticket"),
  atOne(/~> [\d.]+|== [\d.]+/g, "~> 0.20"),
  atOne(/\n/g, "\n  # é😀\n"),
  atOne(/^ +\w+ :\w+.*[^o,[]\n/gm, ""),
  atOne(/^ +\w+ :\w+.*[^o,[]\n/gm, "$&$&"),
];

const outcome = ({ workspace, project, diagnostics }, file) => ({
  diagnostics: diagnostics().map(({ file, range, finding, related }) => [
    file,
    range,
    finding.message,
    related,
  ]),
  unknowns: locatedUnknowns(workspace),
  clients: GENERATORS.map((generator) => generator.generate(project, (path) => path)),
  previews: ["typescript", "kotlin"].map((language) =>
    preview(workspace, {
      file: `${ROOT}/${file}`,
      position: { line: 30, character: 16 },
      language,
      scope: "module",
    }),
  ),
});

test.each([
  ["fleet", 40],
  ["desk", 15],
])(
  "in %s, after any edits, creations, deletions and renames, the result equals a fresh one",
  (name, count) => {
    const original = Object.fromEntries(
      Object.entries(conformanceApp(name)).filter(([file]) => /\.exs?$/.test(file)),
    );
    const step = fc.record({
      kind: fc.constantFrom(
        "type",
        "type",
        "type",
        "type",
        "save",
        "cut",
        "delete",
        "restore",
        "copy",
        "rename",
        "close",
      ),
      file: fc.noBias(fc.nat(999)),
      edit: fc.noBias(fc.nat(EDITS.length - 1)),
      choice: fc.noBias(fc.nat(999)),
      looks: fc.boolean(),
    });

    fc.assert(
      fc.property(fc.array(step, { minLength: 4, maxLength: 12 }), (steps) => {
        const app = openWorkspace(original);
        const [disk, buffers] = [new Map(Object.entries(original)), new Map()];
        // A buffer counts as closed while its file is gone and its text is what was last saved.
        const saved = new Map();
        const counts = ([file, text]) => disk.has(file) || saved.get(file) !== text;
        const texts = () => Object.fromEntries([...disk, ...[...buffers].filter(counts)]);
        const noteIfSaved = (file) => {
          if (buffers.get(file)?.trimEnd() === disk.get(file)?.trimEnd())
            saved.set(file, buffers.get(file));
        };
        const write = (file, text) => {
          // Whether the tab of a deleted file counts depends on its past, which a fresh start cannot know.
          if (text === undefined && buffers.delete(file)) app.close(file);
          if (text === undefined) disk.delete(file);
          else disk.set(file, text);
          app.write(file, text);
          noteIfSaved(file);
        };
        let last = "mix.exs";
        outcome(app, last);

        for (const { kind, edit, choice, looks, ...picked } of steps) {
          const names = Object.keys({ ...original, ...texts() });
          const file = (last = choice % 2 ? last : names[picked.file % names.length]);
          const text = texts()[file] ?? original[file] ?? "";
          const edited = EDITS[edit](text, choice);
          const isSource = file.endsWith(".ex");
          // While a buffer does not parse, its last good version counts, which a fresh start cannot know.
          if (kind === "type" && !parse(file, edited).problem) {
            buffers.set(file, edited);
            app.type(file, edited);
            noteIfSaved(file);
          }
          if (kind === "close" && buffers.delete(file)) {
            saved.delete(file);
            app.close(file);
          }
          if (kind === "save") write(file, edited);
          if (kind === "cut") write(file, text.slice(0, (text.length * choice) / 1000));
          if (kind === "restore" && file in original) write(file, original[file]);
          if (isSource && (kind === "copy" || kind === "rename"))
            write(`lib/${choice % 3 ? "a" : "z"}/${choice}.ex`, text);
          if (file !== "mix.exs" && (kind === "delete" || kind === "rename"))
            write(file, undefined);
          if (looks) outcome(app, file);
        }
        expect(outcome(app, last)).toEqual(outcome(openWorkspace(texts()), last));
      }),
      seeded(Math.ceil(count / 8), count),
    );
  },
);

test("a line added above the actions moves every mark of theirs", () => {
  const [files, file] = [conformanceApp("desk"), "lib/desk/support/ticket.ex"];
  const app = openWorkspace(files);
  outcome(app, file);
  const text = `# A comment.\n${files[file]}`;
  app.type(file, text);
  expect(outcome(app, file)).toEqual(outcome(openWorkspace({ ...files, [file]: text }), file));
});
