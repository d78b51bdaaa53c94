import { Option, type Command } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { loadParser } from "../workspace/load-parser";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("run the language server")
    .option("--stdio", "speak over standard input and output, which is the only transport")
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => {
      // The protocol's library starts a timer as it loads, which would keep a failed server from exiting.
      const parse = await loadParser();
      const { startServer } = await import("../lsp/server");
      startServer(parse, version);
    });
}
