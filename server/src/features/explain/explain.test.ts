import { expect, test } from "vitest";
import { openWorkspace } from "../../../../test/support/workspace";
import { diagramOf, mermaidOf } from "../diagram";
import { hover } from "../hover";
import { explain, explanationLines, explanationMarkdown } from "./index";
import { explanationPane, followedTopic, topicsIn } from "./pane";

const FILES = {
  "lib/stamped.ex": `defmodule App.Stamped do
  defmacro __using__(_) do
    quote do
      changes do
        change set_attribute(:stamp, "now")
      end
    end
  end
end
`,
  "lib/post.ex": `defmodule App.Post do
  use Ash.Resource,
    domain: App.Blog,
    data_layer: Ash.DataLayer.Ets,
    authorizers: [Ash.Policy.Authorizer],
    notifiers: [Ash.Notifier.PubSub, App.Mailer],
    extensions: [AshTypescript.Resource, AshOban]

  use App.Stamped

  attributes do
    uuid_primary_key :id
    attribute :title, :string, allow_nil?: false, public?: true
    attribute :stamp, :string
  end

  relationships do
    belongs_to :author, App.User, allow_nil?: false
    many_to_many :tags, App.Tag, through: App.PostTag
  end

  validations do
    validate present(:title), where: [changing(:title)]
    validate absent(:stamp), on: [:destroy]
    validate one_of(:stamp, 1..100), on: [:destroy], where: match(:title, ~r/[a-z]/)
  end

  preparations do
    prepare build(sort: :title)
  end

  actions do
    defaults [:read, :destroy]

    read :search do
      argument :text, :string, allow_nil?: false
      filter expr(contains(title, ^arg(:text)))
      prepare build(limit: 5)
    end

    update :publish do
      description "See [this](command:evil) <b>now</b>"
      accept [:title]
      argument :note, :string, default: "none"
      change after_action(fn _, post, _ -> {:ok, post} end)
      validate string_length(:title, min: 3), before_action?: true
      change App.Slugify
    end

    update :touch do
      require_atomic? false
    end
  end

  code_interface do
    define :publish, args: [:note]
  end

  oban do
    triggers do
      trigger :touch do
        on_error :publish
      end
    end
  end

  pub_sub do
    prefix "post"
    publish :publish, ["live", :id]
    publish_all :update, "any", event: "changed", except: [:touch]
  end

  policies do
    policy action_type(:read) do
      authorize_if always()
    end

    policy action(:publish) do
      authorize_if relates_to_actor_via(:author)
    end
  end
end
`,
  "lib/user.ex": `defmodule App.User do
  use Ash.Resource, domain: App.Blog

  attributes do
    uuid_primary_key :id
  end

  relationships do
    has_many :posts, App.Post, destination_attribute: :author_id
    has_one :pinned, App.Post
  end
end
`,
  "lib/blog.ex": `defmodule App.Blog do
  use Ash.Domain, extensions: [AshTypescript.Rpc]

  resources do
    resource App.User

    resource App.Post do
      define :find_posts, action: :search, args: [:text]
    end
  end

  typescript_rpc do
    resource App.Post do
      rpc_action :publish_post, :publish
    end
  end
end
`,
};

const app = openWorkspace(FILES);
const post = (action) => explain(app.project, { module: "App.Post", action });
const textAt = ({ file, start, end }) => app.text(file).slice(start, end);

test("an update is explained in the order in which it runs", () => {
  expect(explanationMarkdown(post("publish"))).toMatchInlineSnapshot(`
    "# \`update :publish\` of \`App.Post\`

    See \\[this\\](command:evil) \\<b\\>now\\</b\\>

    ## Inputs

    - \`title\`: \`:string\` (attribute)
    - \`note\`: \`:string\` (argument, default \`"none"\`)

    ## Steps, in the order that they run

    1. \`change App.Slugify\`
    2. \`change set_attribute(:stamp, "now")\` (global, written in \`App.Stamped\`)
    3. \`validate present(:title)\` (global, only where \`changing(:title)\`)
    4. \`validate string_length(:title, min: 3)\` (delayed until the action runs)
    5. \`change after_action(fn _, post, _ -> {:ok, post} end)\`

    ## Atomic

    Required: Ash refuses a call that it cannot make one statement.

    ## Who may run it

    Allowed when the record's \`author\` leads to the actor.

    - \`policy action(:publish)\`
      - \`authorize_if relates_to_actor_via(:author)\`

    ## Publishes

    - \`publish\` on \`post:live:<id>\`
    - \`changed\` on \`post:any\`
    - Notifies \`App.Mailer\`

    ## Exposed and called

    - TypeScript: \`publishPost\`
    - Code interface: \`App.Post.publish(record, note)\`
    - Oban: \`trigger :touch, on_error: :publish\`
    "
  `);
});

test("a read runs the global preparations first, and its filter last", () => {
  expect(post("search").steps.map(({ source }) => source)).toEqual([
    "prepare build(sort: :title)",
    "prepare build(limit: 5)",
    "filter expr(contains(title, ^arg(:text)))",
  ]);
  expect(post("search").entryPoints).toMatchObject([{ calledAs: "App.Blog.find_posts(text)" }]);
});

test("each action has the publications, triggers and global steps that name it", () => {
  expect(post("touch")).toMatchObject({
    publications: [],
    atomicity: { verdict: "optional" },
    entryPoints: [{ via: "Oban", source: "trigger :touch" }],
  });
  expect(post("destroy").steps).toMatchObject([
    { source: "validate absent(:stamp)" },
    { source: "validate one_of(:stamp, 1..100)", where: ["match(:title, ~r/[a-z]/)"] },
  ]);
  expect(post("nothing")).toBeUndefined();
});

test("every line that states a fact leads to its source", () => {
  const topics = [{}, { action: "publish" }, { field: "title" }, { module: "App.Blog" }];
  for (const topic of topics)
    for (const { text, at } of explanationLines(
      explain(app.project, { module: "App.Post", ...topic }),
    ))
      if (!/^(## |\| (Action|-)|$)/.test(text)) expect(at, text).toBeDefined();
  const lines = explanationLines(post("publish"));
  const stamp = lines.find(({ text }) => text.includes(":stamp"));
  expect(stamp.at.file).toBe("/project/lib/stamped.ex");
  const [check] = lines.find(({ text }) => text.startsWith("Allowed")).parts;
  expect(textAt(check.at)).toBe("relates_to_actor_via(:author)");
});

test("a resource's table makes an open action stand out", () => {
  const table = explanationLines(post()).filter(({ text }) => text.startsWith("|"));
  expect(table.map(({ text }) => text).join("\n")).toMatchInlineSnapshot(`
    "| Action    | Type    | Who        | When |
    | --------- | ------- | ---------- | ---- |
    | \`read\`    | read    | **ANYONE** | Always. |
    | \`destroy\` | destroy | nobody     | No policy applies. |
    | \`search\`  | read    | **ANYONE** | Always. |
    | \`publish\` | update  | some       | Allowed when the record's \`author\` leads to the actor. |
    | \`touch\`   | update  | nobody     | No policy applies. |"
  `);
});

test("a diagram joins a relationship with its inverse, and has incoming ones", () => {
  expect(mermaidOf(diagramOf(app.project, "App.Post"))).toMatchInlineSnapshot(`
    "erDiagram
      "Post" {
        uuid id PK
        uuid author_id FK
      }
      "User" {
        uuid id PK
      }
      "Tag"
      "User" ||--o{ "Post" : "author / posts"
      "Post" }o..o{ "Tag" : "tags"
      "User" |o--o| "Post" : "pinned"
    "
  `);
  const { nodes } = diagramOf(app.project, "App.Blog");
  expect(nodes.map(({ label, role }) => `${label} ${role}`)).toEqual([
    "User subject",
    "Post subject",
    "Tag missing",
  ]);
});

test("hover on an action has its steps, and who may run it", () => {
  const { markdown } = hover(app.workspace, ...app.at("lib/post.ex", "update :pub‸lish"));
  expect(markdown).toContain("1. `change App.Slugify`\n2. ");
  expect(markdown).toContain("Allowed when the record's `author` leads to the actor.");
});

test.each([
  [
    "into another action",
    { action: "publish" },
    "lib/post.ex",
    "argument :te‸xt",
    "App.Post search",
  ],
  [
    "not into a policy",
    { action: "publish" },
    "lib/post.ex",
    "authorize_if al‸ways",
    "App.Post publish",
  ],
  [
    "not into a macro",
    { action: "publish" },
    "lib/stamped.ex",
    "set_at‸tribute",
    "App.Post publish",
  ],
  ["not into the domain", { action: "publish" }, "lib/blog.ex", "rpc_ac‸tion", "App.Post publish"],
  ["into another resource", { action: "publish" }, "lib/user.ex", "has_‸many", "App.User"],
  ["into a domain at first", undefined, "lib/blog.ex", "rpc_ac‸tion", "App.Blog"],
])("the pane follows the cursor %s", (_, shown, name, marked, expected) => {
  const [file, position] = app.at(name, marked);
  const before = shown && { ...shown, module: "App.Post", file: "/project/lib/post.ex" };
  const { module, action = "" } = followedTopic(app.workspace, before, { file, position });
  expect(`${module} ${action}`.trim()).toBe(expected);
});

test("lenses stand on the resource and on the actions that are written out", () => {
  const topics = topicsIn(app.workspace, "/project/lib/post.ex").map(({ topic }) => topic.action);
  expect(topics).toEqual([undefined, "search", "publish", "touch"]);
});

test("the pane follows unsaved text, and keeps its lines and links while the text is broken", () => {
  const edited = openWorkspace(FILES);
  const topic = { file: "/project/lib/post.ex", module: "App.Post", action: "publish" };
  const paneWith = (text) => {
    edited.type("lib/post.ex", FILES["lib/post.ex"].replace("change App.Slugify", text));
    return explanationPane(edited.workspace, topic);
  };
  const good = paneWith("change App.Other");
  expect(good.text).toContain("1. `change App.Other`");
  const broken = paneWith("change App.Other, where: [");
  expect(broken.text).toMatch(/`post.ex` does not parse[^]*1. `change App.Other`/);
  const lines = ({ links }) => links.map(({ target }) => target.range.start.line);
  expect(lines(broken)).toEqual(lines(good));
  expect(explanationPane(edited.workspace, { ...topic, action: "gone" }).text).toContain(
    "is not in the project",
  );
});

test("a change that cannot be atomic is marked", () => {
  const { project } = openWorkspace({
    "lib/item.ex": `defmodule App.Item do
      use Ash.Resource, domain: nil, data_layer: Ash.DataLayer.Ets
      attributes do
        uuid_primary_key :id
      end
      actions do
        defaults [:read]
        update :touch do
          change fn changeset, _ -> changeset end
        end
        update :stamp do
          require_atomic? false
          validate fn _, _ -> :ok end
        end
      end
    end`,
  });
  const touch = explain(project, { module: "App.Item", action: "touch" });
  expect(touch.atomicity.verdict).toBe("broken");
  expect(explain(project, { module: "App.Item", action: "stamp" }).atomicity.text).toMatch(
    /^No: it has a validation that cannot be atomic/,
  );
  expect(explanationMarkdown(touch)).toContain("-> changeset end` (**cannot be atomic**)");
});
