/** Serves MCP over stdio. This is the entry of `dist/mcp.js`, the only bundle that holds the SDK. */
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import type { ZodType } from "zod";
import { TOOLS, type ToolAnswerer, type Arguments, type ToolName } from "./tools";

const INSTRUCTIONS =
  "Ash Lens reads this Elixir project's Ash source, and is always up to date with the disk. Use describe before you change an action or a policy, and check after each edit of an .ex file.";

/** Even `run` counts as read-only, since it changes only rows in this process's memory. */
const annotations = { readOnlyHint: true, openWorldHint: false };

export function serve(answerer: ToolAnswerer, version: string): void {
  serveStdio(() => {
    const server = new McpServer({ name: "ash-lens", version }, { instructions: INSTRUCTIONS });
    for (const name of Object.keys(TOOLS) as ToolName[]) {
      const { description } = TOOLS[name];
      const inputSchema: ZodType<Arguments<ToolName>> = TOOLS[name].inputSchema;
      server.registerTool(
        name,
        { description, inputSchema, annotations },
        async (args, { mcpReq }) => {
          const { text, isError } = await answerer.answer(name, args, mcpReq.signal);
          return { content: [{ type: "text", text }], isError };
        },
      );
    }
    return server;
  });
}
