import { expect, test } from "vitest";
import { openWorkspace } from "../../../../test/support/workspace";
import { requestCompletions } from "./completion";
import { requestDiagnostics } from "./diagnostics";
import { Playground } from "./playground";

const resource = (name, body) => `defmodule App.${name} do
  use Ash.Resource,
    domain: App.Blog,
    data_layer: Ash.DataLayer.Ets,
    authorizers: [Ash.Policy.Authorizer],
    extensions: [AshTypescript.Resource]

  typescript do
    type_name "${name}"
  end

  actions do
    defaults [:read]
  end
${body}
end
`;

const app = openWorkspace({
  "lib/user.ex": resource(
    "User",
    `attributes do
      uuid_primary_key :id
      attribute :role, :atom, constraints: [one_of: [:admin, :guest]], allow_nil?: false
    end`,
  ),
  "lib/post.ex": resource(
    "Post",
    `attributes do
      uuid_primary_key :id
      attribute :title, :string, public?: true
    end
    relationships do
      belongs_to :author, App.User
    end
    policies do
      bypass actor_attribute_equals(:role, :admin) do
        authorize_if always()
      end
      policy action_type(:read) do
        forbid_if actor_attribute_equals(:banned, true)
        authorize_if relates_to_actor_via(:author)
      end
    end`,
  ),
  "lib/blog.ex": `defmodule App.Blog do
    use Ash.Domain, extensions: [AshTypescript.Rpc]
    resources do
      resource App.User
      resource App.Post
    end
    typescript_rpc do
      resource App.Post do
        rpc_action :list_posts, :read
      end
    end
  end`,
  "seed.json": JSON.stringify({
    User: [{ id: "00000000-0000-4000-8000-000000000001", role: "guest" }],
    Post: [{ title: "Mine", authorId: "00000000-0000-4000-8000-000000000001" }, { title: "Other" }],
  }),
  "bad-seed.json": '{ "Nobody": [] }',
});
const playground = new Playground(app.workspace);
const recipientOf = (json) => playground.recipientOf(undefined, json);
const request = (more) => `{ ${more} "action": "list_posts", "fields": ["title"] }`;
const cursor = (more) => ({ file: undefined, text: request(more), offset: 1 });
const run = (more) => playground.run(cursor(more), "run");

test("a seeded actor gets its own records, and the reply says which check decided", async () => {
  expect(await run('"@seed": "seed.json", "@actor": "User",')).toMatchInlineSnapshot(`
    "// From the built-in store of the records in seed.json.
    // Run as the first User.
    // App.Post :read: filtered, 1 of 2 passed
    //   ✓ policy action_type(:read): passed for 1 record — lib/post.ex:26
    //       decided by authorize_if relates_to_actor_via(:author) — lib/post.ex:28
    //   ✗ policy action_type(:read): failed for 1 record, as no check authorized — lib/post.ex:26
    {
      "success": true,
      "data": [
        {
          "title": "Mine"
        }
      ]
    }
    "
  `);
  for (const [label, { file, range }] of playground.citedPlaces)
    expect(`${file}:${range.start.line + 1}`).toBe(`/project/${label}`);
  expect(playground.citedPlaces.size).toBeGreaterThan(1);
});

test.each([
  ['{ "record": "App.User", "where": { "role": "admin" } }', /✓ bypass[^]*"success": true/],
  ['{ "literal": { "banned": true } }', /decided by forbid_if[^]*"forbidden"/],
  ["null", /Run as nobody[^]*"forbidden"/],
  ['{ "record": "User", "where": { "role": "king" } }', /There is no record of App.User with/],
  ["7", /^\/\/ Nothing was run. An actor is/],
])("the actor %s", async (actor, reply) => {
  expect(await run(`"@actor": ${actor},`)).toMatch(reply);
});

test("a request without an actor skips the policies, and one with a bad seed does not run", async () => {
  expect(await run("")).not.toMatch(/Run as|forbidden/);
  expect(await run('"@seed": "none.json",')).toContain("There is no seed file /project/none.json");
  expect(await run('"@seed": "bad-seed.json",')).toContain("bad-seed.json: Nobody: no resource");
});

test("an actor is never in what would be posted, and keeps the request from a server", () => {
  const plain = playground.outgoing(cursor(""), "run");
  expect(plain.isLocal).toBeUndefined();
  expect(playground.outgoing(cursor('"@actor": null,'), "run")).toEqual({
    ...plain,
    isLocal: true,
  });
});

test.each([
  ['"User"', []],
  ['{ "literal": { "anything": 1 } }', []],
  ['"Usr"', ['"Usr"']],
  ['{ "record": "Usr" }', ['"Usr"']],
  ['{ "record": "User", "where": { "rol": "admin" } }', ['"rol"']],
  ['{ "role": "admin" }', ['"role"']],
  ["[]", ['"@actor"']],
])("the diagnostics of the actor %s", (actor, underlined) => {
  const text = request(`"@actor": ${actor},`);
  const found = requestDiagnostics(text, recipientOf);
  expect(found.map(({ start, end }) => text.slice(start, end))).toEqual(underlined);
});

test.each([
  ["‸", ["null", "App.User", "App.Post"]],
  ["{ ‸ }", ["record", "where", "literal"]],
  ['{ "record": "User", "where": { ‸ } }', ["id", "role"]],
  ['{ "record": "User", "where": { "role": ‸ } }', ["admin", "guest"]],
  ['{ "literal": { ‸ } }', ["id", "role", "banned"]],
])("the completions in the actor %s", (actor, labels) => {
  const text = request(`"@actor": ${actor},`);
  const found = requestCompletions(text.replace("‸", ""), text.indexOf("‸"), recipientOf);
  expect(found.map(({ label }) => label)).toEqual(labels);
});
