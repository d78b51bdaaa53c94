import type { Command } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { importModule } from "../import-module";
import type * as Server from "../mcp/server";
import { nodeFileSystem } from "../workspace/file-system";
import { FollowedFileSystem } from "../workspace/followed-file-system";
import { CommandContext } from "./context";
import { commandWithReadingOptions } from "./options";

/** `mcp` has no `--generator`, since it runs none of the workspace's code. */
export function addMcpCommand(program: Command): void {
  commandWithReadingOptions(
    program,
    "mcp",
    "answer a coding agent over MCP, on standard input and output",
  )
    .argument("[path]", "a mix project, or a folder in one or above some", ".")
    .action(async (path, options) => {
      const disk = new FollowedFileSystem(nodeFileSystem);
      const context = await CommandContext.around(path, options, disk);
      const { ToolAnswers } = await import("../mcp/answers");
      // The SDK has a bundle of its own, so that no other command parses it.
      const { serve } = (await importModule(`${__dirname}/mcp.js`)) as typeof Server;
      serve(new ToolAnswers(context, disk), version);
    });
}
