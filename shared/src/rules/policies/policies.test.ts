import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  bypass,
  fieldPolicy,
  group,
  onlyIf,
  policy,
  policyApp,
  section,
} from "../../../../test/policies/app";
import { mixFile, openWorkspace } from "../../../../test/support/workspace";

/** One rule's findings, each as its severity and the first line of its range. */
function found(code, policies, options = {}) {
  return policyApp(policies, options)
    .findings()
    .map((line) => line.split("\n")[0].split(" "))
    .filter((words) => words[1] === code)
    .map(([severity, , ...text]) => [severity, ...text].join(" "));
}

const ADMIN = "actor_attribute_equals(:role, :admin)";
const OWNS = "relates_to_actor_via(:owner)";
const admins = bypass(ADMIN, "authorize_if always()");
const always = (...lines) => policy("always()", ...lines);

test.each([
  [always("authorize_if always()", `forbid_if ${ADMIN}`), [`warning forbid_if ${ADMIN}`]],
  [
    always("forbid_if actor_present()", "forbid_if actor_absent()", `authorize_if ${OWNS}`),
    [`warning authorize_if ${OWNS}`],
  ],
  [
    group("actor_present()", always("authorize_if actor_present()", "forbid_if App.Banned")),
    ["warning forbid_if App.Banned"],
  ],
  [always("authorize_if always()", "forbid_if always()"), ["information forbid_if always()"]],
  [always("authorize_if App.Staff", "forbid_if App.Banned", "authorize_if always()"), []],
  // Both expressions are null for a record with no rank.
  [
    always(
      "authorize_if expr(rank > 1)",
      "authorize_if expr(not (rank > 1))",
      "forbid_if App.Banned",
    ),
    [],
  ],
  [always("if Mix.env() != :prod do\n  authorize_if always()\nend", "forbid_if App.Banned"), []],
  [`@open always()\n${always("authorize_if @open", "forbid_if App.Banned")}`, []],
  [
    always(
      'authorize_if matches("a", fn a, _ -> a.x end)',
      'authorize_unless matches("a", fn a, _ -> a.y end)',
      "forbid_if App.Banned",
    ),
    [],
  ],
])("unreachable-check on %s", (policies, wanted) => {
  expect(found("unreachable-check", policies)).toEqual(wanted);
});

test.each([
  [always("forbid_if App.Banned"), ["warning policy"]],
  [policy("actor_absent()", `authorize_if ${OWNS}`), ["warning policy"]],
  [always("forbid_if actor_present()", `authorize_if ${ADMIN}`), ["warning policy"]],
  // Ash refuses this as it compiles, so it is a malformed statement.
  [bypass(ADMIN, "forbid_if always()"), []],
  [always("forbid_if always()"), []],
  [always("authorize_if never()"), []],
  [admins + always(`forbid_unless ${ADMIN}`), []],
  [always("forbid_if App.Banned", "if Mix.env() == :prod do\n  authorize_if always()\nend"), []],
  [always("forbid_if App.Banned", "Other.usual_checks()"), []],
  [always(""), []],
])("impassable-policy on %s", (policies, wanted) => {
  expect(found("impassable-policy", policies)).toEqual(wanted);
});

test.each([
  [onlyIf(OWNS) + admins, ["warning bypass"]],
  [onlyIf(OWNS, "action(:read)") + admins + onlyIf(OWNS, "action(:edit)"), ["information bypass"]],
  [admins + onlyIf(OWNS), []],
  [onlyIf("actor_present()") + admins, []],
  [onlyIf("App.InScope") + admins + onlyIf("actor_present()", "action(:edit)"), []],
  [policy("action(:edit)", "forbid_if App.Banned", "authorize_if always()") + admins, []],
  [onlyIf(OWNS, "action(:read)") + bypass("action(:edit)", "authorize_if always()"), []],
])("late-bypass on %s", (policies, wanted) => {
  expect(found("late-bypass", policies)).toEqual(wanted);
});

test("field policies and a domain's policies are checked too", () => {
  const late = `field_policy_bypass :*, ${ADMIN} do\n  authorize_if always()\nend`;
  const more = section("field_policies", fieldPolicy(":*", `authorize_if ${OWNS}`), late);
  expect(found("late-bypass", onlyIf("always()"), { more })).toEqual([
    "warning field_policy_bypass",
  ]);
  const onDomain = always("forbid_if App.Banned");
  expect(found("impassable-policy", admins, { onDomain })).toEqual(["warning policy"]);
  expect(found("late-bypass", admins, { onDomain: onlyIf(OWNS) })).toEqual([]);
});

const MOST = onlyIf(OWNS, "action_type([:read, :create, :update, :destroy])");

test.each([
  [MOST, {}, ["information ping"]],
  ["", {}, ["information App.Item"]],
  [admins + MOST, {}, []],
  [MOST, { onDomain: onlyIf("actor_present()") }, []],
  [MOST + onlyIf(OWNS, "App.Sometimes"), {}, []],
  [MOST + onlyIf(OWNS, "action(:pign)"), {}, []],
  [`${MOST}Other.more_policies()`, {}, []],
  [MOST, { more: "use Other.Policies" }, []],
  [MOST, { use: "notifiers: [], fragments: [Other.Policies]" }, []],
])("uncovered-action on %s with %o", (policies, options, wanted) => {
  expect(found("uncovered-action", policies, options)).toEqual(wanted);
});

const PLUG = "defmodule App.Plug do\n  def actor(conn), do: %{org_id: conn.host}\nend\n";

test.each([
  ["actor_attribute_equals(:levl, 1)", {}, ["warning levl"]],
  ["expr(rank == ^actor(:org_id))", {}, ["information org_id"]],
  ["expr(rank == ^actor([:team, :id]))", {}, ["information team"]],
  ["expr(rank == ^actor(:item_count))", {}, []],
  ["expr(rank == ^actor(:org_id))", { files: { "lib/plug.ex": PLUG } }, []],
  ["expr(rank == ^actor(:org_id))", { onPart: "use Other.Fields" }, []],
])("unknown-actor-field on %s with %o", (check, options, wanted) => {
  const policies = always(`authorize_if ${OWNS}`, `authorize_if ${check}`);
  expect(found("unknown-actor-field", policies, options)).toEqual(wanted);
});

test("no actor field is unknown where nothing shows who the actors are", () => {
  expect(found("unknown-actor-field", onlyIf("actor_attribute_equals(:levl, 1)"))).toEqual([]);
});

const WRITES = onlyIf("always()", "action_type([:create, :update])");

test.each([
  [WRITES + onlyIf("expr(published)", "action(:read)"), ["information add", "information edit"]],
  [WRITES + onlyIf(OWNS, "action(:read)"), ["information add"]],
  [WRITES + onlyIf("App.Staff", "action(:read)"), ["information add"]],
  [onlyIf("actor_present()"), []],
  [onlyIf("App.Staff"), []],
])("open-rpc-write on %s", (policies, wanted) => {
  expect(found("open-rpc-write", policies)).toEqual(wanted);
});

test("the sample with a check after the decision has one warning", () => {
  const app = openWorkspace({
    "mix.exs": mixFile("app", 'deps: [{:ash, "3.32.0"}]'),
    "config/config.exs": "import Config\nconfig :app, ash_domains: [App.Domain]\n",
    "lib/app.ex": readFileSync("test/conformance/data/samples/check-after-the-decision.ex", "utf8"),
  });
  expect(app.findings()).toEqual([
    "warning unreachable-check forbid_if actor_attribute_equals(:banned, true)",
  ]);
});
