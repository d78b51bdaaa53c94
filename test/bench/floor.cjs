// The least that any tool must do: start Node, and parse each file of a folder with tree-sitter.
const fs = require("node:fs");
const { Language, Parser } = require("web-tree-sitter");

const [folder, edited] = process.argv.slice(2);

(async () => {
  await Parser.init();
  const grammar = await Language.load(
    require.resolve("tree-sitter-elixir/tree-sitter-elixir.wasm"),
  );
  const parser = new Parser().setLanguage(grammar);
  const read = (file) => fs.readFileSync(`${folder}/${file}`, "utf8");
  for (const file of fs.readdirSync(folder, { recursive: true }))
    if (/\.exs?$/.test(file)) parser.parse(read(file)).delete();
  console.log("parsed");

  const text = read(edited);
  const times = Array.from({ length: 201 }, () => {
    const started = performance.now();
    parser.parse(text).delete();
    return performance.now() - started;
  });
  console.log(times.sort((a, b) => a - b)[100]);
})();
