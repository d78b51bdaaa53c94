import { Backend } from "../../shared/src/rpc/backend";
import { fromJavaScript } from "../../shared/src/rpc/json";
import { itemApp } from "./item-app";
import { conformanceApp, openWorkspace } from "./workspace";

/** The pipeline over an app in memory. Replies are plain objects, with `skipped` beside the body's keys. */
export function serve(app, handlers) {
  const backend = new Backend(app.project, handlers);
  async function send(action, request = {}, sending = {}) {
    const json = fromJavaScript({ action, ...request });
    const { body, skipped, trace } = await backend.respond(json, {
      side: "typescript",
      purpose: "run",
      ...sending,
    });
    return { ...structuredClone(body), skipped, ...(trace && { trace }) };
  }
  return {
    app,
    backend,
    send,

    /** The data of a request that has to succeed. */
    async data(action, request) {
      const reply = await send(action, request);
      if (!reply.success) throw new Error(JSON.stringify(reply.errors));
      return reply.data;
    },

    /** Each error as `type path.field`. */
    errors: async (action, request) =>
      (await send(action, request)).errors?.map(({ type, path, fields }) =>
        `${type} ${[...path, ...fields].join(".")}`.trim(),
      ) ?? [],

    plant: (seed) => backend.plant(fromJavaScript(seed)),
  };
}

export const serveDesk = (handlers) => serve(openWorkspace(conformanceApp("desk")), handlers);

/** `App.Item` with some public attributes, and the RPC actions `list`, `add`, `edit` and `drop`. */
export function serveItems(
  { attributes = [], create = "", update = "", read = "", more = "", ...parts },
  handlers,
) {
  const resource = `attributes do
  integer_primary_key :id
${attributes.map((attribute) => `  attribute ${attribute}, public?: true`).join("\n")}
end

actions do
  defaults [:read, :destroy]
  default_accept :*
  read :list do\n${read}\nend
  create :add do\n${create}\nend
  update :edit do\n${update}\nend
end

${more}`;
  const rpc =
    "rpc_action :list, :list\nrpc_action :add, :add\nrpc_action :edit, :edit\nrpc_action :drop, :destroy";
  return serve(itemApp({ resource, rpc, ...parts }), handlers);
}
