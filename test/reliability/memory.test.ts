import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { allDiagnostics } from "../support/diagnostics";
import { conformanceApp, openWorkspace, ROOT } from "../support/workspace";

const TICKET = "lib/desk/support/ticket.ex";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("the syntax and the model of an edited file's earlier versions are let go", async () => {
  const files = conformanceApp("desk");
  const { workspace, project } = openWorkspace(files);
  const file = `${ROOT}/${TICKET}`;
  function type(name) {
    workspace.files.open(file, files[TICKET].replace("attribute :due_on", `attribute :${name}?`));
    allDiagnostics(workspace);
    const parts = [workspace.files.summary(file), project.resource("Desk.Support.Ticket")];
    return parts.map((part) => new WeakRef(part));
  }
  const [first, , , , last] = ["a", "ab", "abc", "abcd", "abcde"].map(type);

  // A weak reference holds its target until the current turn ends.
  await nextTurn();
  collectGarbage();
  const areAlive = (parts) => parts.map((part) => part.deref() !== undefined);
  expect(areAlive(first)).toEqual([false, false]);
  expect(areAlive(last)).toEqual([true, true]);
  expect(workspace.projects()).toHaveLength(1);
});
