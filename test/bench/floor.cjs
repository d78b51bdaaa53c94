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

  // Each line asks for some parses of the edited file, with a pause after each.
  const text = read(edited);
  for await (const line of require("node:readline").createInterface(process.stdin)) {
    const { count, pause } = JSON.parse(line);
    const times = [];
    while (times.length < count) {
      const started = performance.now();
      parser.parse(text).delete();
      times.push(performance.now() - started);
      if (pause) await require("node:timers/promises").setTimeout(pause);
    }
    console.log(JSON.stringify(times));
  }
})();
