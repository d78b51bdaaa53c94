// Generates the Swift clients, compiles each as a module of its own, and runs the tests against them.
// Any folders that are passed have their clients compiled instead. `--main-actor` builds the clients with
// the settings of a new Xcode 26 app instead, which takes Swift 6.2.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { cli, scratch, startMock } from "../conformance/lib/product.mjs";

const DATA = "test/conformance/data/apps";
const APPS = {
  Desk: `${DATA}/desk`,
  Fleet: `${DATA}/fleet`,
  Relay: `${DATA}/relay`,
  Kiosk: `${DATA}/kiosk`,
  AwkwardInKotlin: "test/kotlin/awkward",
  Awkward: "test/swift/awkward",
};
const TESTED = ["Desk", "Fleet", "Kiosk", "Awkward"];
const SWIFTC = ["swiftc", "-swift-version", "6", "-warnings-as-errors", "-parse-as-library"];

/** What Xcode 26 sets for a new app, beside the language mode. */
const NEW_APP = [
  ...["swiftc", "-warnings-as-errors", "-parse-as-library", "-default-isolation", "MainActor"],
  ...[
    "NonisolatedNonsendingByDefault",
    "InferIsolatedConformances",
    "MemberImportVisibility",
  ].flatMap((feature) => ["-enable-upcoming-feature", feature]),
];

const folder = scratch();

async function run(...command) {
  const child = spawn("test/swift/toolchain.sh", [folder, ...command], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) process.exit(status ?? 1);
}

/** Writes the client of an app, and returns its path in the folder. */
function generate(name, app) {
  console.log(`Compiling the client of ${app}`);
  cli("generate", app, "--target", "swift", "--allow-partial", "--out", path.join(folder, name));
  const [file] = fs.readdirSync(path.join(folder, name));
  return `${name}/${file}`;
}

async function compile(name, app) {
  const library = ["-module-name", name, "-emit-module", "-emit-library", "-static"];
  await run(...SWIFTC, ...library, generate(name, app));
}

/** Xcode starts an app in Swift 5 mode, and many move on to 6. */
async function testOnMainActor() {
  for (const [name, app] of Object.entries(APPS).filter(([name]) => name !== "Desk"))
    await run(...NEW_APP, "-swift-version", "6", "-typecheck", generate(name, app));
  fs.copyFileSync("test/swift/src/MainActorApp.swift", path.join(folder, "App.swift"));
  const sources = [generate("Desk", APPS.Desk), "App.swift"];
  await run(...NEW_APP, "-swift-version", "5", "-typecheck", ...sources);
  await run(...NEW_APP, "-swift-version", "6", ...sources, "-o", "app");
  const mock = await startMock(APPS.Desk);
  await run("./app", mock.url);
  mock.stop();
}

const given = process.argv.slice(2);
if (given[0] === "--main-actor") {
  await testOnMainActor();
  process.exit();
}
for (const [index, app] of given.entries()) await compile(`Client${index}`, app);
if (given.length > 0) process.exit();

for (const [name, app] of Object.entries(APPS)) await compile(name, app);
fs.cpSync("test/swift/src", path.join(folder, "src"), { recursive: true });
fs.copyFileSync(`${APPS.Desk}/expected/rpc.jsonl`, path.join(folder, "Desk.jsonl"));
fs.copyFileSync(`${APPS.Kiosk}/expected/kotlin-rpc.jsonl`, path.join(folder, "Kiosk.jsonl"));
for (const name of TESTED) {
  const tests = fs.readdirSync("test/swift/src").filter((file) => file.startsWith(name));
  const sources = ["Support.swift", ...tests].map((file) => `src/${file}`);
  await run(...SWIFTC, "-I", ".", "-L", ".", `-l${name}`, ...sources, "-o", `test${name}`);
  const mock = await startMock(APPS[name]);
  await run(`./test${name}`, mock.url);
  mock.stop();
}
process.exit();
