import { setFlagsFromString } from "node:v8";
import { Option, type Command } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { loadParser } from "../workspace/load-parser";

/**
 * How far the heap may grow past its live size before V8 collects it. By default that is up to 300%,
 * which suits a process that has the machine to itself. Unlike a fixed size, this fails no project.
 */
const HEAP_GROWTH_PERCENT = 30;

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("run the language server")
    .option("--stdio", "speak over standard input and output, which is the only transport")
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => {
      setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
      // The protocol's library starts a timer as it loads, which would keep a failed server from exiting.
      const parse = await loadParser();
      const { startServer } = await import("../lsp/server");
      startServer(parse, version);
    });
}
