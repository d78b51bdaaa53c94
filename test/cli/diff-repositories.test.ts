import fs from "node:fs";
import { expect, test } from "vitest";
import { revisionsAround } from "../../server/src/workspace/git";
import {
  ashLens,
  ashLensWith,
  below,
  CLI,
  commitAll,
  git,
  replaceIn,
  scratchFolder,
  writeFiles,
} from "../support/disk";
import { sampled } from "../support/seeded";
import { mixFile, readFolder } from "../support/workspace";

const LIBRARY = "test/front-end/umbrella/apps/library/lib";
const SOURCE = readFolder(LIBRARY);
const CONFIG = "import Config\nconfig :library, ash_domains: [Library.Catalog]\n";
const FRAME = { "mix.exs": mixFile("library"), "config/config.exs": CONFIG };
const APP = { ...FRAME, ...below("lib", SOURCE) };

function committed(files, prepare) {
  const root = scratchFolder(files);
  prepare?.(root);
  commitAll(root);
  return root;
}

const removeField = (book) => replaceIn(book, "attribute :page_count, :integer, public?: true", "");
const UNCHANGED = { status: 0, stdout: "The API is as it was at HEAD.\n" };
const ONE_BREAK = {
  status: 1,
  stdout: expect.stringMatching(
    /^breaking +Book: the field `pageCount` was removed[^]*1 breaking change and 0 safe ones/,
  ),
};

/** The comparison finds nothing at first, and then exactly the break that is made. */
function expectToFollow(book, diff) {
  expect(diff()).toMatchObject(UNCHANGED);
  removeField(book);
  const broken = diff();
  expect(broken).toMatchObject(ONE_BREAK);
  return broken;
}

function withSubmodule() {
  const origin = committed(SOURCE);
  const root = committed(FRAME);
  git(root, "submodule", "add", origin, "lib/catalog");
  git(root, "commit", "-m", "second");
  return root;
}

test("source in a submodule is compared with the commit that the revision names", () => {
  const root = withSubmodule();
  expect(ashLens(root, "diff")).toMatchObject(UNCHANGED);
  removeField(`${root}/lib/catalog/book.ex`);
  git(`${root}/lib/catalog`, "commit", "-am", "second");
  expect(ashLens(root, "diff")).toMatchObject(ONE_BREAK);
});

test("a submodule that lacks that commit is an error, not a list of additions", () => {
  const root = withSubmodule();
  git(root, "update-index", "--cacheinfo", `160000,${"1".repeat(40)},lib/catalog`);
  git(root, "commit", "-m", "third");
  expect(ashLens(root, "diff")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Run git fetch in the submodule .*lib\/catalog/),
  });
});

test("a linked folder in the repository is read as it was", () => {
  const root = committed({ ...below("app", FRAME), ...below("common", SOURCE) }, (top) =>
    fs.symlinkSync("../common", `${top}/app/lib`),
  );
  expectToFollow(`${root}/common/book.ex`, () => ashLens(root, "diff", "app"));
});

test("a project that is reached through a link is found in its repository", () => {
  const root = committed(below("services/app", APP));
  const outside = scratchFolder();
  fs.symlinkSync(`${root}/services/app`, `${outside}/app`);
  expectToFollow(`${outside}/app/lib/book.ex`, () => ashLens(outside, "diff", "app"));
});

test.each(sampled([".", "services/backend"], 1))(
  "a project that has moved is compared with itself, from %s",
  (path) => {
    const script = fs.readFileSync(`${LIBRARY}/../../library_web/assets/js/books.ts`, "utf8");
    const root = committed({
      ...below("app", {
        ...APP,
        "assets/js/books.ts": script,
        "config/config.exs": `${CONFIG.replace("Library.Catalog", "")}import_config "own.exs"\n`,
      }),
      "app/config/own.exs": "import Config\nconfig :library, ash_domains: [Library.Catalog]\n",
      ".gitignore": "own.exs\n",
    });
    fs.mkdirSync(`${root}/services`);
    git(root, "mv", "app", "services/backend");
    const { stdout } = expectToFollow(`${root}/services/backend/lib/book.ex`, () =>
      ashLens(root, "diff", path),
    );
    expect(stdout).toContain("used at services/backend/assets/js/books.ts:4");
  },
);

test("a copy of a project is new, and a project that is gone is a break", () => {
  const root = committed(below("first", APP));
  writeFiles(root, below("second", APP));
  expect(ashLens(root, "diff", "second")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("was added"),
  });
  for (const folder of ["first", "second/lib"]) fs.rmSync(`${root}/${folder}`, { recursive: true });
  writeFiles(root, { "second/mix.exs": mixFile("other") });
  expect(ashLens(root, "diff")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("was removed"),
  });
});

test("a config file that git ignores counts on both sides", () => {
  const root = committed({
    ...APP,
    ".gitignore": "/config/*.secret.exs\n",
    "config/config.exs": `${CONFIG}import_config "dev.secret.exs"\n`,
    "config/dev.secret.exs":
      "import Config\nconfig :ash_typescript, output_field_formatter: :snake_case\n",
  });
  expect(ashLens(root, "diff")).toMatchObject(UNCHANGED);
  removeField(`${root}/lib/book.ex`);
  expect(ashLens(root, "diff").stdout).toContain("`page_count` was removed");
});

test("in a hook of a worktree, the variables that git hands down do not mislead it", () => {
  const root = committed(below("app", APP));
  const tree = `${scratchFolder()}/tree`;
  git(root, "worktree", "add", tree);
  const hook = `#!/bin/sh\ncd app && exec "${process.execPath}" "${CLI}" diff\n`;
  fs.mkdirSync(`${root}/.git/hooks`, { recursive: true });
  fs.writeFileSync(`${root}/.git/hooks/pre-commit`, hook, { mode: 0o755 });
  git(tree, "commit", "--allow-empty", "-m", "harmless");
  removeField(`${tree}/app/lib/book.ex`);
  expect(() => git(tree, "commit", "-am", "breaking")).toThrow(/`pageCount` was removed/);
});

test("git's reason is passed on for a repository of another owner", () => {
  const root = committed(APP);
  // Only root can give a folder away, so git's own switch for its tests stands in for that.
  const env = {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
    LC_ALL: "C",
  };
  expect(ashLensWith(env, root, "diff")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/dubious ownership[^]*safe\.directory/),
  });
});

test("the branches and tags are listed for the editor", async () => {
  const root = committed(APP);
  git(root, "tag", "v1.0");
  git(root, "update-ref", "refs/remotes/origin/main", "HEAD");
  git(root, "symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/main");
  expect(await revisionsAround(root)).toEqual([
    { name: "main", kind: "branch", subject: "first" },
    { name: "origin/main", kind: "remote branch", subject: "first" },
    { name: "v1.0", kind: "tag", subject: "first" },
  ]);
  expect(await revisionsAround(scratchFolder())).toEqual([]);
});
