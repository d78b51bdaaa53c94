import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { connect, WATCHES } from "../lsp/client";
import { ashLens, scratchFolder, writeFiles } from "../support/disk";
import { sampled } from "../support/seeded";
import { openWorkspace, readFolder } from "../support/workspace";

const EXAMPLES = readFolder("examples");
const CUSTOMER = "lib/shop/customer.ex";
const under = (folder) =>
  Object.fromEntries(Object.entries(EXAMPLES).map(([file, text]) => [`${folder}/${file}`, text]));

/** Diagnostics, a hover, a preview and a fix, with the root's URI taken out. */
async function resultsFor({ root, rootUri, files = EXAMPLES }) {
  const { workspace } = openWorkspace(files, root);
  const client = await connect(root, { workspace, rootUri, ...WATCHES });
  await expect.poll(client.resources).toBe(2);
  await client.open(CUSTOMER, files[CUSTOMER].replace("\ufeff", ""));
  await expect.poll(() => client.published(CUSTOMER)?.version).toBe(1);
  const range = client.rangeOf(CUSTOMER, "address_line_1");
  const uri = client.uriOf(CUSTOMER);
  const [fix] = await client.request("textDocument/codeAction", CUSTOMER, {
    range,
    context: { diagnostics: [] },
  });
  const results = {
    diagnostics: client.published(CUSTOMER).diagnostics,
    hover: await client.request("textDocument/hover", CUSTOMER, { position: range.start }),
    preview: await client.connection.sendRequest("ashLens/preview", {
      uri,
      position: range.start,
      language: "typescript",
      scope: "client",
    }),
    fix: fix.edit.changes[uri],
  };
  expect(results.diagnostics).toHaveLength(1);
  return results;
}

test.each(
  sampled(
    [
      ["spaces, accents and #", "/my app/é #1 100%", "file:///my%20app/%C3%A9%20%231%20100%25"],
      ["a drive as VS Code spells it", "c:/My App", "file:///c%3A/My%20App"],
      ["a drive as Neovim spells it", "c:/My App", "file:///C:/My%20App"],
      ["a network share", "//wsl$/Ubuntu/app", "file://wsl%24/Ubuntu/app"],
    ],
    2,
  ),
)("a path with %s gives the same results as a plain one", async (_, root, rootUri) => {
  expect(await resultsFor({ root, rootUri })).toEqual(await resultsFor({ root: "/app" }));
});

test("CRLF and a byte-order mark give the same results, and a fix keeps the line endings", async () => {
  const files = Object.fromEntries(
    Object.entries(EXAMPLES).map(([file, text]) => [
      file,
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
    ]),
  );
  const { fix, ...plain } = await resultsFor({ root: "/app" });
  expect(await resultsFor({ root: "/app", files })).toEqual({
    ...plain,
    fix: fix.map((edit) => ({ ...edit, newText: edit.newText.replaceAll("\n", "\r\n") })),
  });
});

describe("with symlinks", () => {
  const codes = (root) =>
    JSON.parse(ashLens(root, "check", "--format", "json").stdout).diagnostics.map(
      ({ file, line, code }) => `${file}:${line} ${code}`,
    );

  /** The project's `lib/shop` is a link to `target`. */
  function linked(target) {
    const top = scratchFolder(under("app"));
    fs.renameSync(`${top}/app/lib/shop`, `${top}/${target}`);
    fs.symlinkSync(`${top}/${target}`, `${top}/app/lib/shop`);
    fs.symlinkSync(`${top}/app`, `${top}/${target}/back`);
    return top;
  }

  test.each(["outside", "app/common"])(
    "a folder linked to %s is read where the link is",
    (target) => {
      expect(codes(`${linked(target)}/app`)).toEqual(codes("examples"));
    },
  );

  test("a project that a link leads to as well counts once", () => {
    const top = scratchFolder(under("shop"));
    fs.symlinkSync(`${top}/shop`, `${top}/current`);
    expect(codes(top)).toEqual(codes("examples").map((line) => `shop/${line}`));
  });

  test("a file opened by its real path counts for the project that links to it", async () => {
    const top = linked("app/common");
    const client = await connect(`${top}/app`);
    await expect.poll(() => client.codes(CUSTOMER)).toEqual(["invalid-field-name"]);
    await client.open("common/customer.ex");
    await expect
      .poll(() => [CUSTOMER, "common/customer.ex"].map(client.codes))
      .toEqual([[], ["invalid-field-name"]]);
    await client.replace("common/customer.ex", "address_line_1", "address");
    await expect.poll(() => client.codes("common/customer.ex")).not.toContain("invalid-field-name");
  });

  test("changes behind links are picked up, also when the root is one", async () => {
    const top = linked("outside");
    fs.symlinkSync(`${top}/app`, `${top}/current`);
    const client = await connect(`${top}/current`);
    await expect.poll(() => client.codes(CUSTOMER)).toEqual(["invalid-field-name"]);
    writeFiles(top, {
      "outside/customer.ex": EXAMPLES[CUSTOMER].replaceAll("address_line_1", "address"),
    });
    await expect.poll(() => client.codes(CUSTOMER)).toEqual([]);
  });
});
