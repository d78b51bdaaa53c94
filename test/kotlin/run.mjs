// Generates the Kotlin clients, starts a mock for those that are run, and has Maven compile and test them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { cli, startMock } from "../conformance/lib/product.mjs";

const APPS = {
  desk: "test/conformance/data/apps/desk",
  fleet: "test/conformance/data/apps/fleet",
  relay: "test/conformance/data/apps/relay",
  kiosk: "test/conformance/data/apps/kiosk",
  awkward: "test/kotlin/awkward",
};

fs.rmSync("test/kotlin/target", { recursive: true, force: true });
for (const [name, app] of Object.entries(APPS))
  cli("generate", app, "--target", "kotlin", "--out", `test/kotlin/target/clients/${name}`);

const [desk, awkward, kiosk] = await Promise.all(
  [APPS.desk, APPS.awkward, APPS.kiosk].map((app) => startMock(app)),
);
const env = {
  ...process.env,
  DESK_MOCK: desk.url,
  AWKWARD_MOCK: awkward.url,
  KIOSK_MOCK: kiosk.url,
  KOTLIN_RECORDING: path.resolve(APPS.kiosk, "expected/kotlin-rpc.jsonl"),
  RECORDING: path.resolve(APPS.desk, "expected/rpc.jsonl"),
};
const maven = spawn("mvn", ["--batch-mode", "--no-transfer-progress", "test"], {
  cwd: "test/kotlin",
  env,
  stdio: "inherit",
});
const [status] = await once(maven, "exit").catch(() => {
  console.error("The Kotlin tests need Maven (`mvn`) and a JDK, 17 or later.");
  return [2];
});
process.exit(status ?? 1);
