import { accessOf } from "../../shared/src/policies/access";
import { fromJavaScript } from "../../shared/src/rpc/json";
import { serve } from "../support/backend";
import { indent, itemFiles } from "../support/item-app";
import { openWorkspace } from "../support/workspace";

export const QUIET = "config :ash, policies: [no_filter_static_forbidden_reads?: false]";
const AUTHORIZER = "authorizers: [Ash.Policy.Authorizer]";

/** `policy(condition, ...lines)` and its like, as Elixir. */
const block =
  (word) =>
  (head, ...lines) =>
    `${word}${head && ` ${head}`} do\n${indent(lines.join("\n"))}\nend\n`;
export const [policy, bypass, group, fieldPolicy] = [
  "policy",
  "bypass",
  "policy_group",
  "field_policy",
].map(block);
export const section = (name, ...entries) => block(name)("", ...entries);

/** A policy for everything with one `authorize_if`. */
export const onlyIf = (check, condition = "always()") => policy(condition, `authorize_if ${check}`);

const ITEM = `attributes do
  integer_primary_key :id
  attribute :rank, :integer, public?: true
  attribute :published, :boolean, public?: true
end

relationships do
  belongs_to :owner, App.Part, attribute_type: :integer, public?: true
end

actions do
  defaults [:read, :destroy, create: [:rank, :owner_id]]

  update :edit do
    primary? true
    accept [:rank, :published, :owner_id]
    argument :force, :boolean, default: false
  end

  action :ping do
    run fn _input, _context -> :ok end
  end
end`;

const part = (more) => `defmodule App.Part do
  use Ash.Resource, domain: App.Domain, extensions: [AshTypescript.Resource]${more.includes("policies") ? `, ${AUTHORIZER}` : ""}

  typescript do
    type_name "Part"
  end

  attributes do
    integer_primary_key :id
    attribute :role, :atom, public?: true
    attribute :level, :integer, public?: true
  end

  relationships do
    has_many :items, App.Item, destination_attribute: :owner_id, public?: true
  end

  aggregates do
    count :item_count, :items, public?: true
    count :true_count, :items, public?: true, authorize?: false
  end

  actions do
    defaults [:read]

    update :stock do
      require_atomic? false
      argument :items, {:array, :map}
      change manage_relationship(:items, type: :create)
    end
  end

${indent(more)}
end
`;

/** Items under some policies, each of which belongs to a part. Parts also serve as actors. */
function partsOf(policies, { more = "", onPart = "", use = "", files = {}, ...rest }) {
  return {
    use: [AUTHORIZER, use].filter(Boolean).join(", "),
    resource: [ITEM, policies && section("policies", policies), more].filter(Boolean).join("\n\n"),
    rpc: ["list :read", "add :create", "edit :edit", "drop :destroy", "ping :ping"]
      .map((pair) => `rpc_action :${pair.replace(" ", ", ")}`)
      .join("\n"),
    files: { "lib/part.ex": part(onPart), ...files },
    ...rest,
  };
}

export function policyFiles(policies, options = {}) {
  const files = itemFiles(partsOf(policies, options));
  const exposed =
    "resource App.Part do\n      rpc_action :parts, :read\n      rpc_action :stock, :stock\n    end";
  const domain = files["lib/domain.ex"].replace("resource App.Part", exposed);
  const { onDomain } = options;
  return {
    ...files,
    "lib/domain.ex": onDomain
      ? domain.replace("Rpc]", `Rpc], ${AUTHORIZER}\n\n${indent(section("policies", onDomain))}`)
      : domain,
  };
}

export const policyApp = (policies, options = {}) => openWorkspace(policyFiles(policies, options));

export function accessTo(app, name) {
  const resource = app.project.resource("App.Item");
  const action = resource.actions.find((one) => one.name === name);
  return accessOf(app.project, { resource, action });
}

export const SEED = {
  Part: [
    { id: 1, role: "admin", level: 3 },
    { id: 2, role: "editor", level: 1 },
  ],
  Item: [
    { id: 1, rank: 1, published: true, ownerId: 1 },
    { id: 2, rank: 2, published: false, ownerId: 2 },
    { id: 3, rank: null, published: null, ownerId: null },
  ],
};
export const [ADMIN, EDITOR] = SEED.Part;

/** A seeded server. `as(actor)` sends requests that change nothing. */
export async function servePolicies(policies, options = {}, handlers = undefined) {
  const server = serve(policyApp(policies, options), handlers);
  const faults = await server.plant(SEED);
  if (faults.length > 0) throw new Error(faults.join("\n"));
  const as = (fields) => {
    const actor = fields?.kind
      ? fields
      : fields
        ? { kind: "literal", fields: fromJavaScript(fields) }
        : { kind: "nobody" };
    const reply = (action, request = {}) =>
      server.send(action, action === "ping" ? request : { fields: ["id"], ...request }, {
        actor,
        rehearsal: true,
      });
    /** The data of a reply, or the type of its error. */
    const ask = async (action, request = {}) => {
      const { success, data, errors } = await reply(action, request);
      return success ? data : errors[0].type;
    };
    const ids = async (request = {}) => {
      const data = await ask("list", request);
      return Array.isArray(data) ? data.map(({ id }) => id) : data;
    };
    return { reply, ask, ids };
  };
  return { ...server, as };
}
