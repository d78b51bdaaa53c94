import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../support/disk";
import { startMock } from "../support/mock";
import { mixFile } from "../support/workspace";
import { bypass, onlyIf, policyFiles, SEED } from "./app";

test("`mock --policies` acts as whom `authorize` returns, and says why it refuses", async () => {
  const folder = scratchFolder({
    "mix.exs": mixFile(),
    ...policyFiles(
      bypass("App.Staff", "authorize_if always()") + onlyIf("relates_to_actor_via(:owner)"),
    ),
    "seed.json": JSON.stringify(SEED),
    "handlers.mjs": `export default { authorize: ({ headers }) => JSON.parse(headers["x-actor"]) };`,
  });
  const mock = await startMock(
    folder,
    "--policies",
    "--seed",
    "seed.json",
    "--handlers",
    "handlers.mjs",
  );
  onTestFinished(mock.stop);
  const listAs = (actor) =>
    fetch(`${mock.url}/rpc/run`, {
      method: "POST",
      headers: { "x-actor": JSON.stringify(actor) },
      body: JSON.stringify({ action: "list", fields: ["id"] }),
    });

  const response = await listAs({ id: 2 });
  expect(await response.json()).toEqual({ success: true, data: [{ id: 2 }] });
  expect(response.headers.get("X-Ash-Lens-Skipped")).toContain("depends on App.Staff");
  expect(await (await listAs(true)).json()).toMatchObject({ errors: [{ type: "forbidden" }] });
  await vi.waitFor(
    () => expect(mock.log()).toContain("App.Item read forbidden: policy always() failed."),
    { timeout: 30_000 },
  );
});
