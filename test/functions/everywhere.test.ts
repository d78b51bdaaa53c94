import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { connectHere } from "../lsp/in-process";
import { runCommand } from "../support/command.mjs";
import { scratchFolder } from "../support/disk";
import { LEND, openLend } from "./app";

const CODE = "unknown-name-in-function";
const WRONG = "Ash.Query.sort(Lend.Book, :titel)\n";
const RIGHT = WRONG.replace("titel", "title");
const SEEDS = "priv/repo/seeds.exs";
const IGNORE = `# ash-lens:ignore ${CODE}\n`;
const FOUND = [`warning ${CODE} titel`];

const findingsWith = (files) =>
  openLend(files)
    .findings()
    .filter((one) => one.includes(CODE));

test.each([
  ["a script", { [SEEDS]: WRONG }, FOUND],
  ["the support of tests", { "test/support/a.ex": `def a, do: ${WRONG}` }, FOUND],
  ["a migration", { "priv/repo/migrations/1_a.exs": WRONG }, []],
  ["an ignore comment", { [SEEDS]: IGNORE + WRONG }, []],
  ["a needless ignore comment", { [SEEDS]: IGNORE + RIGHT }, [`hint unused-ignore ${CODE}`]],
  ["an excluded path", { [SEEDS]: WRONG, "ash-lens.json": '{"exclude": ["priv/"]}' }, []],
  [
    "the setting, which leaves ignore comments alone",
    {
      [SEEDS]: WRONG,
      "lib/a.ex": `${IGNORE}def a, do: ${WRONG}`,
      "ash-lens.json": '{"checkFunctions": false}',
    },
    [],
  ],
])("the checks heed %s", (_, files, expected) => expect(findingsWith(files)).toEqual(expected));

test("the quick fix writes the name that was meant", () => {
  const app = openLend({ [SEEDS]: WRONG });
  const index = app.diagnostics().findIndex(({ finding }) => finding.code === CODE);
  app.apply(app.fixes(index)[0]);
  expect(app.text(SEEDS)).toBe(RIGHT);
});

test("the editor gets the findings of closed files later, and those of an open file as it is typed", async () => {
  const client = await connectHere(scratchFolder({ ...LEND, [SEEDS]: WRONG }));
  const expectCodes = (codes) =>
    vi.waitFor(() => expect(client.codes(SEEDS)).toEqual(codes), { timeout: 20_000 });
  await expectCodes([CODE]);

  const book = Object.keys(LEND).find((file) => file.endsWith("/book.ex"));
  await client.open(book);
  await client.replace(book, "attribute :pages", "attribute :titel, :string\nattribute :pages");
  await expectCodes([]);

  await client.open(SEEDS);
  await client.replace(SEEDS, "titel", "nothing");
  await expectCodes([CODE]);
});

test("`check` has them in SARIF and in the baseline, and `--fix` leaves a guess to the user", () => {
  const root = scratchFolder({ ...LEND, [SEEDS]: WRONG });
  const check = (...flags) => runCommand(["check", root, ...flags]).stdout;
  const sarif = JSON.parse(check("--fix", "--format", "sarif"));
  expect(sarif.runs[0].results.map(({ ruleId }) => ruleId)).toContain(CODE);
  expect(fs.readFileSync(`${root}/${SEEDS}`, "utf8")).toBe(WRONG);
  check("--write-baseline");
  expect(check()).not.toContain(CODE);
});
