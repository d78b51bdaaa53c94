import fs from "node:fs";
import { expect, test } from "vitest";
import { relayFiles } from "../generated/client";
import { ashLens, replaceIn, scratchFolder, writeFiles } from "../support/disk";
import { scaledDesk } from "../support/scaled-desk.mjs";

const generate = (root, ...flags) => ashLens(root, "generate", "--target", "typescript", ...flags);
const read = (root, file = "ash_rpc.ts") => fs.readFileSync(`${root}/assets/js/${file}`, "utf8");

function generated(files = relayFiles()) {
  const root = scratchFolder(files);
  expect(generate(root).status).toBe(0);
  return root;
}

/** Makes the client look like another tool's, with the same declarations. */
function disown(root) {
  for (const file of fs.readdirSync(`${root}/assets/js`))
    writeFiles(root, {
      [`assets/js/${file}`]: read(root, file)
        .replace(/^.*/, "// By another tool.")
        .replaceAll("\n  ", "\n    "),
    });
}

test.each([
  [
    "a resource of a dependency that is not fetched",
    (root) => {
      replaceIn(
        `${root}/lib/relay/dispatch.ex`,
        "typescript_rpc do",
        "typescript_rpc do\nresource Post.Office\n",
      );
      replaceIn(`${root}/lib/relay/dispatch.ex`, ":scan_parcel", ":scan");
    },
    /The resource Post.Office was not found/,
  ],
  [
    "a loop that cannot be read",
    (root) =>
      replaceIn(
        `${root}/lib/relay/dispatch.ex`,
        "rpc_action :scan_parcel, :scan",
        "Enum.each(Other.names(), fn name -> rpc_action name, :scan end)",
      ),
    /dispatch.ex:8: Part of `typescript_rpc` in Relay.Dispatch cannot be read/,
  ],
  [
    "a lost router",
    (root) => fs.rmSync(`${root}/lib/relay_web/router.ex`),
    /The router RelayWeb.Router was not found/,
  ],
  [
    "a formatter that is a function",
    (root) => {
      replaceIn(
        `${root}/config/config.exs`,
        "output_field_formatter: :camel_case",
        "output_field_formatter: {Relay.Names, :format}",
      );
      replaceIn(`${root}/lib/relay/dispatch.ex`, ":scan_parcel", ":scan");
    },
    /Only Elixir can run the `output_field_formatter`/,
  ],
])("after %s, the client is not replaced by a partial one", (_, damage, reason) => {
  const root = generated();
  const before = read(root) + read(root, "routes.ts");
  damage(root);
  expect(generate(root, "--force")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(reason),
  });
  expect(read(root) + read(root, "routes.ts")).toBe(before);
  expect(generate(root, "--allow-partial").status).toBe(0);
  expect(read(root) + read(root, "routes.ts")).not.toBe(before);
});

test("a resource whose file is ignored is named, and nothing is written", () => {
  const root = scratchFolder({ ...relayFiles(), ".gitignore": "parcel.ex\n" });
  expect(generate(root)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("Relay.Parcel"),
  });
});

test("a pattern of .gitignore is matched in its own case", () => {
  expect(read(generated({ ...relayFiles(), ".gitignore": "PARCEL.ex\n" }))).toContain(
    "function listParcels",
  );
});

test("another tool's client is judged by what it declares, and its lost exports are listed", () => {
  const root = generated();
  disown(root);
  expect(generate(root, "--check")).toMatchObject({
    status: 0,
    stdout: "The client is up to date.\n",
  });
  replaceIn(`${root}/lib/relay/dispatch.ex`, "rpc_action :scan_parcel, :scan", "");
  expect(generate(root, "--check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("These differ: scanParcel."),
  });
  const lost = expect.stringMatching(
    /Replacing assets\/js\/ash_rpc.ts removes 5 exports: InferScanParcelResult, .*, scanParcel\./,
  );
  expect(generate(root)).toMatchObject({ status: 2, stderr: lost });
  expect(generate(root, "--force")).toMatchObject({ status: 0, stderr: lost });
});

test("a client of over 5 MB is compared", () => {
  const root = generated(scaledDesk(1));
  disown(root);
  fs.appendFileSync(
    `${root}/assets/js/ash_types.ts`,
    `export type Filler = string; // ${"x".repeat(1000)}\n`.repeat(6000),
  );
  replaceIn(`${root}/assets/js/ash_types.ts`, "subject: string;", "subject: number;");
  expect(generate(root, "--check").stdout).toMatch(/These differ: Ticket\w*ResourceSchema\./);
});

test("what only the real codegen fails on does not stop ours", () => {
  const root = scratchFolder(
    relayFiles({
      edits: [
        ["attribute :depot_id,", "attribute :extra, :term, public?: true\nattribute :depot_id,"],
      ],
    }),
  );
  replaceIn(`${root}/config/config.exs`, '  run_endpoint: "/rpc/run",\n', "");
  expect(ashLens(root, "check").stdout).toMatch(/error missing-setting[^]*error ungenerated-type/);
  expect(generate(root).status).toBe(0);
});
