import { actions, testMistakes } from "../../../../test/support/mistake-table";

const error = (token) => `extension-requirement ${token}`;
const warning = (token) => `warning ${error(token)}`;
const using = (extension, body) => `extensions: [${extension}] | ${body}`;

const postgres = (body, more = "") =>
  `data_layer: AshPostgres.DataLayer | postgres do; repo Shared.Repo; ${body}; end; ${more}`;
const identity = (rest) => `identities do; identity :by_title, [:title]${rest}; end`;
const TABLE = 'table "books"';

const ACTIONS = actions("update :edit; read :list; action :go, :string, run: Shared.Go");
const jsonApi = (body, type = 'type "book"') =>
  using("AshJsonApi.Resource", `json_api do; ${type}; ${body}; end; ${ACTIONS}`);
const routes = (body) => jsonApi(`routes do; ${body}; end`);
const graphql = (body, more = "") =>
  using("AshGraphql.Resource", `graphql do; ${body}; end; ${ACTIONS}; ${more}`);

const oban = (body) => using("AshOban", `oban do; ${body}; end; ${ACTIONS}`);
const NAMED = "worker_module_name Jobs.W; scheduler_cron false";
const trigger = (body) => oban(`triggers do; trigger :edit do; ${body}; end; end`);

const machine = (more) =>
  using(
    "AshStateMachine",
    `state_machine do; initial_states [:new]; transitions do; transition :edit, from: :new, to: :old; end; end; ${more}`,
  );
const state = (rest) => machine(`${ACTIONS}; attributes do; attribute :state, :atom, ${rest}; end`);

const user = (strategies, email = "public?: true") =>
  using(
    "AshAuthentication",
    `authentication do; strategies do; ${strategies}; end; end; attributes do; attribute :username, :string, ${email}; attribute :hashed_password, :string, sensitive?: true; end; identities do; identity :i, [:username]; end`,
  );

testMistakes([
  [postgres(""), warning("postgres")],
  [postgres("polymorphic? true"), []],
  [
    postgres(`table "${"b".repeat(50)}"`, identity("")),
    warning("by_title"),
    "identity_index_names by_title:",
  ],
  [postgres(TABLE, identity(", where: expr(title > 1)")), warning("by_title")],
  [postgres(`${TABLE}; skip_unique_indexes [:by_title]`, identity(", where: expr(title > 1)")), []],
  [postgres(TABLE, `${identity("")}; resource do; base_filter title: 1; end`), warning("title: 1")],
  [postgres(`${TABLE}; references do; reference :loans; end`), warning("loans")],

  [routes('get :read; index :list; patch :edit; route :get, "/go", :go'), []],
  [routes("get :edit"), warning("edit")],
  [routes("index :go"), warning("go")],
  [routes("index :read; index :list"), error("index")],
  [routes("related :loans, :read"), warning("loans"), "App.Loan, public?: true"],
  [routes('patch :edit, query_params: [:title], route: "/:title"'), warning("title")],
  [jsonApi("routes do; index :read; end", ""), warning("index")],
  [jsonApi("includes [:title]"), warning("title")],

  [graphql("queries do; list :books, :read; end"), warning("list")],
  [graphql("type :book; queries do; list :books, :list, relay?: true; end"), warning("list")],
  [graphql("type :book; queries do; list :books, :read; get :books, :read; end"), warning("books")],
  [graphql("type :book; hide_fields [:title]"), warning("title")],
  [
    graphql("type :book", "attributes do; attribute :line_1, :string, public?: true; end"),
    warning("line_1"),
  ],
  [
    graphql(
      "field_names line_1: :line1",
      "attributes do; attribute :line_1, :string, public?: true; end",
    ),
    [],
  ],

  [trigger(`action :edit; ${NAMED}`), []],
  [trigger("action :edit; scheduler_cron false"), warning("edit"), "App.Book.AshOban.Worker.Edit"],
  [trigger(`action :edit; read_action :list; ${NAMED}`), error("list")],
  [
    oban('scheduled_actions do; schedule :edit, "@daily", worker_module_name: Jobs.W; end'),
    error("schedule"),
  ],
  [
    oban('scheduled_actions do; schedule :go, "* * *", worker_module_name: Jobs.W; end'),
    warning('"* * *"'),
  ],

  [state("allow_nil?: false, constraints: [one_of: [:new, :old]]"), []],
  [state("constraints: [one_of: [:new, :old]]"), error("state"), "allow_nil?: false"],
  [state("allow_nil?: false, constraints: [one_of: [:new]]"), error("state")],
  [
    machine(actions("update :edit; update :undo do; change transition_state(:new); end")),
    warning("new"),
  ],

  [user("password()"), []],
  [user("password()", "public?: false"), error("username"), "public?: true"],
  [user("password(); password()"), error("password")],
  [user("magic_link do; sender Shared.Sender; end"), error("magic_link")],

  [using("AshArchival.Resource", "archive do; archive_related [:loans]; end"), warning("loans")],
  [using("AshPaperTrail.Resource", ""), warning("App.Book")],
]);
