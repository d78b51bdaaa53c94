import { describe, expect, test } from "vitest";
import { dslCompletions } from "../../server/src/features/completion/index";
import { subjectAt } from "../../server/src/features/subject-at";
import { BUILT_INS, knownDsls } from "../../shared/src/extensions";
import { TYPE_CONSTRAINTS } from "../../shared/src/dsl/meanings/constraints";
import { EXPRESSION_FUNCTIONS } from "../../shared/src/dsl/meanings/expressions";
import { BUILT_IN_TYPES } from "../../shared/src/model/type-ref";
import { indent } from "../support/item-app";
import { sampled } from "../support/seeded";
import { conformanceApp, mixFile, openWorkspace, ROOT } from "../support/workspace";
import { readJson, readLines } from "./lib/product.mjs";

const DATA = "test/conformance/data";

/** The severities that a real verdict allows. */
const SEVERITIES = { fails: ["error"], warns: ["error", "warning"], silent: ["warning"] };

const loud = (app) => app.diagnostics().filter(({ severity }) => /error|warning/.test(severity));

/** lend's members have no `staff`, and no policy of depot's can apply to a generic action. */
const POLICY_FINDINGS = {
  lend: "information unknown-actor-field staff",
  depot: "information uncovered-action estimate",
};

describe.each(["lend", "depot"])("%s", (name) => {
  const files = conformanceApp(name);
  const places = sampled(readLines(`${DATA}/apps/${name}/expected/typos.jsonl`), 25);
  const app = openWorkspace(files);

  /** Runs `ask` with `text` in place of what is written there. */
  function withText({ file, line, column, text: written }, text, ask) {
    const lines = files[file].split("\n");
    lines[line - 1] =
      lines[line - 1].slice(0, column - 1) +
      text +
      lines[line - 1].slice(column - 1 + written.length);
    app.type(file, lines.join("\n"));
    const answer = ask(`${ROOT}/${file}`, { line: line - 1, character: column });
    app.close(file);
    return answer;
  }

  test("as written, it has only what is true of its policies", () =>
    expect(app.findings()).toEqual([POLICY_FINDINGS[name]]));

  test("each typo gets one finding, on its token, as severe as the real build's verdict", () => {
    const missed = places.filter((place) =>
      withText(place, place.typo, (file, { line }) => {
        const [one, other] = loud(app);
        const range = {
          start: { line, character: place.column - 1 },
          end: { line, character: place.column - 1 + place.typo.length },
        };
        const isOnToken = one?.file === file && JSON.stringify(one.range) === JSON.stringify(range);
        return !isOnToken || other || !SEVERITIES[place.real].includes(one.severity);
      }),
    );
    expect(missed).toEqual([]);
  });

  test("a fix of each typo restores the text", () => {
    const missed = places.filter((place) =>
      withText(place, place.typo, (file) => {
        const typo = app.diagnostics().findIndex(({ severity }) => severity !== "information");
        return !app.fixes(typo).some(({ texts }) => texts.get(file) === files[place.file]);
      }),
    );
    // The name of a code interface function is what its callers write, so no fix rewrites it.
    const isFunctionName = ({ file, line, column }) =>
      /define\w* :$/.test(files[file].split("\n")[line - 1].slice(0, column - 1));
    expect(missed.filter((place) => !isFunctionName(place))).toEqual([]);
  });

  test.runIf(name === "lend")("each name leads to the file that declares it", () => {
    const missed = places
      .filter(({ declaredIn }) => declaredIn)
      .filter((place) =>
        withText(place, place.text, (file, position) => {
          const offset = app.workspace.positions.offsetOf(file, position);
          return (
            subjectAt(app.project, file, offset)?.subject.declared.nameAt.file !==
            `${ROOT}/${place.declaredIn}`
          );
        }),
      );
    expect(missed).toEqual([]);
  });

  test("each word and name is offered after its first letter", () => {
    const missed = places.filter((place) =>
      withText(place, place.text[0], (file, position) =>
        dslCompletions(app.workspace, file, position).every(({ label }) => label !== place.text),
      ),
    );
    expect(missed).toEqual([]);
  });
});

const FINDINGS = readJson(`${DATA}/mistake-findings.json`);

test.each(readLines(`${DATA}/mistakes.jsonl`))("$name: $real", ({ name, app, edits, real }) => {
  const files = conformanceApp(app);
  for (const { file, find, replace } of edits)
    files[file] = find === undefined ? replace : files[file].replace(find, () => replace);
  const found = loud(openWorkspace(files));
  const shown = found.map(({ finding, file, range }) => {
    const path = file.slice(ROOT.length + 1);
    return `${finding.code} in ${path}: ${files[path].split("\n")[range.start.line].trim()}`;
  });
  expect(shown.sort()).toEqual(real === "fine" ? [] : FINDINGS[name]);
  for (const { severity } of found) expect(SEVERITIES[real]).toContain(severity);
});

const ONLY_ON_USE =
  /^Loading .* needs a primary read|which takes a primary read|needs `run`|cannot publish/;

test.each(readLines(`${DATA}/statements.jsonl`))(
  "$name: $real",
  ({ use, body, more = "", real }) => {
    const app = openWorkspace({
      "mix.exs": mixFile("app", 'deps: [{:ash, "~> 3.32"}]'),
      "config/config.exs": "import Config\nconfig :app, ash_domains: [App.Catalog]\n",
      "lib/catalog.ex":
        "defmodule App.Catalog do\n  use Ash.Domain\n  resources do\n    resource App.Item\n  end\nend\n",
      "lib/item.ex": `defmodule App.Item do
  use Ash.Resource, domain: App.Catalog, data_layer: Ash.DataLayer.Ets${use ? `, ${use}` : ""}

  attributes do
    uuid_primary_key :id
    attribute :name, :string, public?: true
  end

${indent(body)}
end

${more}`,
    });
    const wanted = { fails: ["error"], warns: ["warning"], silent: ["warning"], fine: [] };
    // The resource was recorded with gaps that only its use would show, such as no primary read.
    const found = loud(app).filter(({ finding }) => !ONLY_ON_USE.test(finding.message));
    expect(found.map(({ severity }) => severity)).toEqual(wanted[real]);
  },
);

describe("the schema has all that the real DSL has", () => {
  const real = readJson(`${DATA}/dsl.json`);

  function* blocksOf(blocks, prefix = "") {
    for (const [name, block] of Object.entries(blocks)) {
      yield [prefix + name, block];
      yield* blocksOf({ ...block.entities, ...block.sections }, `${prefix}${name}.`);
    }
  }

  test.each(Object.keys(real.extensions).filter((name) => !name.includes(".Typed")))(
    "%s",
    (extension) => {
      const { description } = knownDsls().find(
        ({ module }) => module === extension.replace(/\.Dsl$/, ""),
      );
      for (const [path, { args = [], options = {} }] of blocksOf(real.extensions[extension])) {
        const ours = { ...description[description[path].like], ...description[path] };
        expect(ours.args ?? []).toEqual(args);
        expect([...Object.keys(ours.options ?? {}), ...(ours.former ?? [])]).toEqual(
          expect.arrayContaining(Object.keys(options)),
        );
      }
    },
  );

  test("built-ins, with their arities", () => {
    const ours = BUILT_INS.filter(({ extension }) => !extension).flatMap(
      ({ name, family, parameters }) => {
        const least = parameters.filter(({ optional }) => !optional).length;
        return Array.from(
          { length: parameters.length - least + 1 },
          (_, more) => `${family}s ${name}/${least + more}`,
        );
      },
    );
    const theirs = Object.entries(real.builtins).flatMap(([family, all]) =>
      all.map((one) => `${family} ${one}`),
    );
    expect(ours.sort()).toEqual(theirs.sort());
  });

  test("types, constraints and expression functions", () => {
    const constraints = BUILT_IN_TYPES.map((type) => [
      type,
      Object.keys(TYPE_CONSTRAINTS[type]?.entries ?? {}).sort(),
    ]);
    expect(constraints).toEqual(
      Object.entries(real.types).map(([type, all]) => [type, Object.keys(all)]),
    );
    expect(real.expressionFunctions.filter((name) => !EXPRESSION_FUNCTIONS.includes(name))).toEqual(
      ["-"],
    );
  });
});
