import { readFileSync } from "node:fs";
import { createParser, type Parse } from "../../../shared/src/elixir/parser";

let loading: Promise<Parse> | undefined;

/** The build puts both WebAssembly files beside the bundle. */
export function loadParser(): Promise<Parse> {
  return (loading ??= createParser({
    runtime: readFileSync(`${__dirname}/web-tree-sitter.wasm`),
    grammar: readFileSync(`${__dirname}/tree-sitter-elixir.wasm`),
  }));
}
