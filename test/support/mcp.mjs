// Drives `ash-lens mcp` through the SDK's own client.
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

/** It only bounds a call that hangs. The first reads the whole project, maybe on a busy machine. */
const PATIENCE = { timeout: 300_000 };

/** `call` returns a reply's text, which starts with `ERROR ` if the reply is an error. */
export async function connectToMcp(command, args, { cwd, env } = {}) {
  const client = new Client({ name: "test", version: "1.0.0" });
  await client.connect(new StdioClientTransport({ command, args, cwd, env }), PATIENCE);
  return {
    client,
    async call(name, given = {}) {
      const { content, isError } = await client.callTool({ name, arguments: given }, PATIENCE);
      return (isError ? "ERROR " : "") + content[0].text;
    },
    close: () => client.close(),
  };
}
