import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { ashLens, scratchFolder, writeFiles } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { conformanceApp, mixFile, readFolder } from "../support/workspace";

const examples = (more = {}) => scratchFolder({ ...readFolder("examples"), ...more });
const item = (parts) => scratchFolder({ "mix.exs": mixFile(), ...itemFiles(parts) });
const diagnostics = (cwd, ...args) =>
  JSON.parse(ashLens(cwd, "check", "--format", "json", ...args).stdout).diagnostics;

describe("check", () => {
  test("finds nothing on desk", () => {
    expect(ashLens(scratchFolder(conformanceApp("desk")), "check")).toEqual({
      status: 0,
      stdout: "No problems in 8 resources.\n",
      stderr: "",
    });
  });

  test("shows the line with carets, and exits 1", () => {
    const { status, stdout } = ashLens(examples(), "check");
    expect(status).toBe(1);
    expect(stdout.split("\n").slice(0, 3)).toEqual([
      "lib/shop/customer.ex:20:16: error invalid-field-name",
      "  20 |     attribute :address_line_1, :string, public?: true",
      "     |                ^^^^^^^^^^^^^^",
    ]);
    expect(stdout).toMatch(/5 errors in 2 resources\.\n$/);
  });

  test("prints JSON with paths from PATH and positions from 1", () => {
    expect(diagnostics(".", examples())[0]).toMatchObject({
      file: "lib/shop/customer.ex",
      line: 20,
      column: 16,
      endLine: 20,
      endColumn: 30,
      code: "invalid-field-name",
      severity: "error",
    });
  });

  test("prints annotations with paths from where it runs", () => {
    const root = scratchFolder();
    writeFiles(`${root}/a,b`, readFolder("examples"));
    expect(ashLens(root, "check", "a,b", "--format", "github").stdout).toMatch(
      /^::error file=a%2Cb\/lib\/shop\/customer\.ex,line=20,col=16,endLine=20,endColumn=30,title=invalid-field-name::Attribute /,
    );
  });

  test("reports on one file, in the light of its project", () => {
    expect(
      diagnostics(examples(), "lib/shop/order.ex").map(({ file, code }) => [file, code]),
    ).toEqual([["order.ex", "invalid-argument-name"]]);
  });

  test("honours the workspace's rule levels", () => {
    const root = examples({
      ".vscode/settings.json":
        '{ // ours\n "ashLens.rules": { "invalid-field-name": "warning", "invalid-rpc-name": "off" }, }',
    });
    expect(diagnostics(root).map(({ severity }) => severity)).toEqual([
      "warning",
      "error",
      "error",
      "error",
    ]);
  });

  test("--fix mends everything, and keeps a byte-order mark, CRLF and the file's mode", () => {
    const customer = "lib/shop/customer.ex";
    const root = examples({
      [customer]: `\ufeff${readFolder("examples")[customer].replaceAll("\n", "\r\n")}`,
    });
    fs.chmodSync(`${root}/${customer}`, 0o640);
    expect(ashLens(root, "check", "--fix")).toMatchObject({
      status: 0,
      stderr: "Fixed 5 problems in 4 files.\n",
    });
    expect(fs.readFileSync(`${root}/${customer}`, "utf8")).toMatch(
      /^\ufeffdefmodule[^]*\r\n {4}field_names address_line_1: "addressLine1"\r\n/,
    );
    expect(fs.statSync(`${root}/${customer}`).mode & 0o777).toBe(0o640);
  });
});

test.each([
  [["check", "nowhere"], "nowhere does not exist"],
  [["check", "--format", "xml"], "Allowed choices"],
  [["check", "--env", "staging"], "Allowed choices"],
  [["check", "--manifest", "gone.json"], "gone.json cannot be read"],
  [["check"], "no mix.exs"],
  [["generate"], "--target"],
  [["frobnicate"], "unknown command"],
])("%j exits 2 and says why", (args, cause) => {
  expect(ashLens(scratchFolder(), ...args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

test("inspect lists every unknown with its place and reason", () => {
  const root = item({ resource: "attributes do\n  attribute :shape, Geo.Point\nend" });
  expect(ashLens(root, "inspect").stdout).toContain(
    "lib/item.ex:9:23: unknown in App.Item shape: Geo.Point is not in the project",
  );
  expect(JSON.parse(ashLens(root, "inspect", "--format", "json").stdout).unknowns).toMatchObject([
    { file: "lib/item.ex", line: 9, subject: "App.Item shape" },
  ]);
});

describe("generate", () => {
  const generate = (root, ...args) => ashLens(root, "generate", "--target", "typescript", ...args);
  const read = (root, file = "assets/js/ash_rpc.ts") => fs.readFileSync(`${root}/${file}`, "utf8");

  test("writes to the configured paths, skips what is unchanged, and --check tells when it is out of date", () => {
    const root = item({});
    expect(generate(root, "--check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("ash_rpc.ts is missing"),
    });
    expect(generate(root).stdout).toBe(
      "Wrote assets/js/ash_types.ts\nWrote assets/js/ash_rpc.ts\n",
    );
    expect(generate(root, "--check").status).toBe(0);

    const { ino } = fs.statSync(`${root}/assets/js/ash_types.ts`);
    writeFiles(root, itemFiles({ rpc: "rpc_action :all_items, :read" }));
    expect(generate(root, "--check")).toMatchObject({
      status: 1,
      stdout: "assets/js/ash_rpc.ts is out of date.\n",
    });
    expect(generate(root).stdout).toBe(
      "Unchanged: assets/js/ash_types.ts\nWrote assets/js/ash_rpc.ts\n",
    );
    expect([
      fs.statSync(`${root}/assets/js/ash_types.ts`).ino,
      fs.readdirSync(`${root}/assets/js`).length,
    ]).toEqual([ino, 2]);
  });

  test("leaves a file that it did not write, unless forced", () => {
    const root = item({ files: { "assets/js/ash_rpc.ts": "// Someone else's\n" } });
    expect(generate(root)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
    expect([read(root), fs.readdirSync(`${root}/assets/js`)]).toEqual([
      "// Someone else's\n",
      ["ash_rpc.ts"],
    ]);
    expect(generate(root, "--force").status).toBe(0);
    expect(read(root)).toContain("function listItems");
  });

  test("stops at errors in the source, and leaves the files alone", () => {
    const root = item({});
    generate(root);
    const before = read(root);
    writeFiles(root, itemFiles({ rpc: "rpc_action :list_2, :read" }));
    expect(generate(root)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("invalid-rpc-name"),
    });
    expect(read(root)).toBe(before);
  });

  test("counts unknown types", () => {
    const root = item({
      resource: "attributes do\n  attribute :shape, Geo.Point, public?: true\nend",
    });
    expect(generate(root).stdout).toContain("1 type could not be worked out");
  });

  test("keeps the user's code in a namespace file", () => {
    const root = item({
      rpc: 'rpc_action :list_items, :read, namespace: "items"',
      config: "config :ash_typescript, enable_namespace_files: true",
    });
    generate(root);
    fs.appendFileSync(`${root}/assets/js/items.ts`, "export const mine = 1;\n");
    writeFiles(root, {
      "lib/domain.ex": read(root, "lib/domain.ex").replace("list_items", "all_items"),
    });
    generate(root);
    expect(read(root, "assets/js/items.ts")).toMatch(
      /export \{ allItems \} from "\.\/ash_rpc";[^]*\nexport const mine = 1;\n$/,
    );
  });

  test("writes Kotlin for a project that has only typescript_rpc", () => {
    const root = item({});
    expect(ashLens(root, "generate", "--target", "kotlin", "--out", "out").stdout).toBe(
      "Wrote out/AshRpc.kt\n",
    );
    expect(read(root, "out/AshRpc.kt")).toContain("suspend fun listItems(");
  });
});

test("a command that carries on without a file says so, apart from its result", () => {
  const app = scratchFolder({ ...readFolder("examples"), "ash_manifest.json": "" });
  ashLens(app, "check", "--fix");
  expect(ashLens(app, "generate", "--target", "typescript")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("This manifest dump is ignored: it is not valid JSON"),
  });

  const customer = `${app}/lib/shop/customer.ex`;
  fs.writeFileSync(customer, `\ufeff${fs.readFileSync(customer, "utf8")}`, "utf16le");
  const { stdout, stderr } = ashLens(app, "inspect", "--format", "json");
  expect(Object.keys(JSON.parse(stdout).resources)).toEqual(["Shop.Order"]);
  expect(stderr).toMatch(/customer\.ex:1:1[^]*UTF-16[^]*This manifest dump is ignored/);
});
