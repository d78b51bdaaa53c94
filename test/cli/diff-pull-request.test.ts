import fs from "node:fs";
import { marked } from "marked";
import { expect, test } from "vitest";
import { ashLens, below, commitAll, git, replaceIn, scratchFolder } from "../support/disk";
import { BOOK, SHOP_FILES } from "../support/shop-app";

function committedShop() {
  const top = scratchFolder(below("backend", SHOP_FILES));
  commitAll(top);
  const root = `${top}/backend`;
  return { root, edit: (from, to) => replaceIn(`${root}/${BOOK}`, from, to) };
}

test("three dots compare with the merge base, so what the trunk gained is not called removed", () => {
  const { root, edit } = committedShop();
  git(root, "branch", "feature");
  edit("index :read", "index :read\n      get :read");
  git(root, "commit", "-am", "a route");
  git(root, "checkout", "feature");
  const against = (revision) => ashLens(root, "diff", "--against", revision);

  expect(against("main").stdout).toContain("GET /books/:id (JSON:API): the route was removed");
  expect(against("main...HEAD")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^Not compared:\n {2}In JSON:API[^]*The rest of the API is as it was at the merge base with main\.\n$/,
    ),
  });
  expect(against("feature...main")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("check out main first"),
  });
  expect(against("main..HEAD").stderr).toContain("three dots");
  git(root, "checkout", "--orphan", "apart");
  git(root, "commit", "-m", "apart");
  expect(against("main...").stderr).toContain("fetch-depth: 0");
});

test("changes to access are listed apart, and fail only when asked to", () => {
  const { root, edit } = committedShop();
  const statuses = () =>
    ["breaking", "wider-access", "access"].map(
      (level) => ashLens(root, "diff", "--fail-on", level).status,
    );
  edit("authorize_if actor_present()", "authorize_if never()");
  expect(statuses()).toEqual([0, 0, 1]);
  edit("authorize_if never()", "authorize_if always()");
  expect(statuses()).toEqual([0, 1, 1]);
  expect(ashLens(root, "diff").stdout).toContain(`Access:
wider     Shop.Book.read: more actors may run it
            was: Any actor may run it.
            now: Anyone may run it.
`);
  expect(JSON.parse(ashLens(root, "diff", "--format", "json").stdout)).toMatchObject({
    changes: [],
    access: [
      { direction: "wider", kind: "action", subject: "Shop.Book.read", file: BOOK, line: 64 },
    ],
  });
});

test("the formats for a pull request have paths from the repository's root, and keep users' text as text", () => {
  const { root, edit } = committedShop();
  edit("      post :stock\n", '      post :stock, route: "/`<img src=x>`\\n::stop-commands::x"\n');
  edit("authorize_if actor_present()", 'authorize_if expr(title == "`[a](http://b)\\n# c")');

  const github = ashLens(root, "diff", "--format", "github", "--fail-on", "access");
  expect(github.status).toBe(1);
  expect(
    github.stdout
      .trimEnd()
      .split("\n")
      .map((line) =>
        line
          .replace(/,line.*?,title=/, " title=")
          .split("::", 2)
          .join(""),
      ),
  ).toEqual([
    "error title=Breaking change",
    "error file=backend/lib/book.ex title=Access is changed",
    "notice title=Not compared",
    "1 breaking change and 1 safe one, and 1 change to access, since HEAD.",
  ]);

  const html = marked.parse(ashLens(root, "diff", "--format", "markdown").stdout);
  expect(html).toContain("<code>POST /books</code> (JSON:API): the route was removed");
  expect(html).toContain("<code>backend/lib/book.ex:64</code>");
  expect(html.match(/<(h\d|img|a)\b/g)).toEqual(["<h2", "<h3", "<h3", "<h3", "<h3"]);
});

test("the workflow in the docs fails a pull request that opens a policy", () => {
  const { root, edit } = committedShop();
  git(root, "update-ref", "refs/remotes/origin/main", "HEAD");
  edit("authorize_if actor_present()", "authorize_if always()");
  git(root, "commit", "-am", "open");
  const workflow = fs.readFileSync("docs/examples/workflow.yml", "utf8");
  const against = /AGAINST: (.*)/.exec(workflow)[1].replace("${{ github.base_ref }}", "main");
  const [summary, gate] = [...workflow.matchAll(/ash-lens (diff .*--format \w+)/g)].map(
    ([, args]) => ashLens(root, ...args.replace('"$AGAINST"', against).split(" ")),
  );
  expect(summary.stdout).toContain("**wider** `Shop.Book.read`");
  expect(gate).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::error file=backend/) });
});
