import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { ashLens, ashLensWith, below, CLI, commitAll, scratchFolder } from "../support/disk";
import { readFolder } from "../support/workspace";

const EXAMPLE = readFolder("examples");
const CUSTOMER = "lib/shop/customer.ex";
const textOf = (file) => fs.readFileSync(file, "utf8");

test("--fix leaves a read-only file alone, says so, and mends the others", () => {
  const root = scratchFolder(EXAMPLE);
  fs.chmodSync(`${root}/${CUSTOMER}`, 0o444);
  const { status, stdout, stderr } = ashLens(root, "check", "--fix");
  expect(stderr).toBe(
    `Fixed 4 problems in 3 files.\n${CUSTOMER} is read-only, so the fixes that change it were left out.\n`,
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining("1 error in 2 resources")]);
  expect(textOf(`${root}/${CUSTOMER}`)).toBe(EXAMPLE[CUSTOMER]);
});

test("--fix keeps a file's other names, its mode and its owner", () => {
  const root = scratchFolder(EXAMPLE);
  const [customer, order] = [`${root}/${CUSTOMER}`, `${root}/lib/shop/order.ex`];
  fs.linkSync(customer, `${root}/other-name`);
  fs.chmodSync(order, 0o640);
  if (process.getuid() === 0) fs.chownSync(order, 12345, 12345);
  const { uid, gid, mode } = fs.statSync(order);
  expect(ashLens(root, "check", "--fix").status).toBe(0);
  expect(textOf(customer)).toContain('address_line_1: "addressLine1"');
  expect(textOf(`${root}/other-name`)).toBe(textOf(customer));
  expect(fs.statSync(order)).toMatchObject({ uid, gid, mode });
});

test("generate writes nothing if a file is read-only, and cuts a linked one to its new length", () => {
  const root = scratchFolder(EXAMPLE);
  const [types, calls] = ["types", "rpc"].map((name) => `assets/js/ash_${name}.ts`);
  ashLens(root, "check", "--fix");
  fs.chmodSync(`${root}/${calls}`, 0o444);
  expect(ashLens(root, "generate", "--target", "typescript", "--force")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${calls} is read-only`),
  });
  expect(textOf(`${root}/${types}`)).toBe(EXAMPLE[types]);

  fs.chmodSync(`${root}/${calls}`, 0o644);
  fs.appendFileSync(`${root}/${calls}`, "// left over\n".repeat(1000));
  fs.linkSync(`${root}/${calls}`, `${root}/other-name`);
  expect(ashLens(root, "generate", "--target", "typescript").status).toBe(0);
  expect(textOf(`${root}/other-name`)).toBe(textOf(`${root}/${calls}`));
  expect(textOf(`${root}/${calls}`)).not.toContain("left over");
});

test("an annotation's path starts at the repository's root, wherever the step runs", () => {
  const root = scratchFolder(below("checkout/backend", EXAMPLE));
  const annotated = (env) =>
    /file=([^,]*)/.exec(
      ashLensWith(env, `${root}/checkout/backend`, "check", "--format", "github").stdout,
    )[1];
  expect(annotated({ GITHUB_WORKSPACE: `${root}/checkout` })).toBe(`backend/${CUSTOMER}`);
  commitAll(`${root}/checkout`);
  expect(annotated({ GITHUB_WORKSPACE: root })).toBe(`backend/${CUSTOMER}`);
});

test("a stored setting that is not valid is named, and the others hold", () => {
  const settings = { "ashLens.env": "staging", "ashLens.rules": { "invalid-field-name": "off" } };
  const root = scratchFolder({ ...EXAMPLE, ".vscode/settings.json": JSON.stringify(settings) });
  const { stdout, stderr } = ashLens(root, "check");
  expect(stderr).toBe(
    '.vscode/settings.json: The setting ashLens.env is ignored: it must be dev, test or prod, and is "staging".\n',
  );
  expect(stdout).toContain("4 errors");
});

test("a client that does not fit on the disk leaves the old one whole, and the file is named", () => {
  const root = scratchFolder(EXAMPLE);
  ashLens(root, "check", "--fix");
  fs.linkSync(`${root}/assets/js/ash_rpc.ts`, `${root}/other-name`);
  const before = readFolder(root);
  const command = [process.execPath, CLI, "generate", "--target", "typescript", "--force"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 4; exec "$@"', "sh", ...command], {
    cwd: root,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/ash_\w+\.ts could not be written: EFBIG.*No file was changed\./),
  ]);
  expect(readFolder(root)).toEqual(before);
});
