import fs from "node:fs";
import { expect, test } from "vitest";
import { deskWithFrontEnd, TICKET } from "../front-end/app";
import { ashLens, commitAll, scratchFolder } from "../support/disk";

function committedDesk() {
  const root = scratchFolder(deskWithFrontEnd());
  commitAll(root);
  const file = `${root}/${TICKET}`;
  const edit = (from, to) =>
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(from, to));
  return { root, edit };
}

test("no change, and a safe one, exit 0", () => {
  const { root, edit } = committedDesk();
  expect(ashLens(root, "diff")).toMatchObject({
    status: 0,
    stdout: "The API is as it was at HEAD.\n",
  });
  edit("attribute :due_on", "attribute :note, :string, public?: true\n    attribute :due_on");
  expect(ashLens(root, "diff", "--against", "HEAD")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("safe      Ticket: the field `note` was added"),
  });
});

test("a breaking change exits 1, and lists the call sites that it breaks", () => {
  const { root, edit } = committedDesk();
  edit(
    "argument :query,",
    "argument :limit_to, :string, allow_nil?: false\n      argument :query,",
  );
  edit("attribute :due_on, :date", "attribute :due_on, :integer");
  const { status, stdout } = ashLens(root, "diff", "--format", "json");
  const sitesOf = (subject) =>
    JSON.parse(stdout)
      .changes.filter((change) => change.breaking && change.subject === subject)
      .flatMap(({ callSites }) => callSites.map(({ file }) => file.split("/").at(-1)));
  expect(status).toBe(1);
  expect(sitesOf("searchTickets")).toEqual(["tickets.ts"]);
  expect(new Set(sitesOf("Ticket"))).toEqual(new Set(["fields.ts", "tickets.ts", "view.tsx"]));
});

test("what cannot be compared exits 2 with the cause", () => {
  const { root, edit } = committedDesk();
  const failure = (cwd, ...args) => {
    const { status, stderr } = ashLens(cwd, "diff", ...args);
    return `${status} ${stderr}`;
  };
  expect(failure(root, "--against", "nowhere")).toMatch(/^2 .*no revision nowhere/);
  expect(failure(scratchFolder(deskWithFrontEnd()))).toMatch(/^2 .*not in a git repository/);
  edit("attributes do", "attributes do [");
  expect(failure(root)).toMatch(/^2 .*ticket.ex does not parse/);
});
