import { expect, test } from "vitest";
import { accessTable, compareAccess, fieldAccessOf } from "../../shared/src/policies/access";
import { accessTo, bypass, fieldPolicy, group, onlyIf, policy, policyApp, section } from "./app";

const role = (name) => `actor_attribute_equals(:role, :${name})`;
const admins = bypass(role("admin"), "authorize_if always()");

test.each([
  [onlyIf("always()"), "Anyone may run it."],
  [admins + onlyIf("actor_present()"), "Any actor may run it."],
  [onlyIf("always()", "action(:read)"), "Nobody may run it: no policy applies."],
  [policy("", "forbid_if always()"), "Nobody may run it."],
  [onlyIf(role("admin")) + onlyIf(role("editor")), "Nobody may run it."],
  [
    admins +
      group("actor_present()", onlyIf("relates_to_actor_via(:owner)", "action_type(:update)")),
    "Allowed when the actor's `role` is `:admin`, or when the record's `owner` leads to the actor.",
  ],
  [
    policy("", "condition action(:edit)", `forbid_if ${role("guest")}`, "authorize_if always()"),
    "Allowed when the actor's `role` is not `:guest`. A caller with no actor passes.",
  ],
  [
    policy(
      "",
      "forbid_if changing_attributes(rank: [to: 1])",
      "authorize_if expr(not (rank > 1 or published))",
      "authorize_if App.Checks.Staff",
    ),
    "Allowed when the action does not change `rank` to `1` and (`not (rank > 1 or published)` holds or `Staff` holds). The answer depends on `App.Checks.Staff`.",
  ],
  [policy("", "authorize_if App.Checks.Staff", "authorize_if always()"), "Anyone may run it."],
  [
    bypass("AshOban.Checks.AshObanInteraction", "authorize_if always()"),
    "Allowed when AshOban makes the call.",
  ],
  [onlyIf('expr(rank == "`")'), 'Allowed when `` rank == "`" `` holds.'],
  [
    `if Other.enabled?() do\n${admins}end\n${onlyIf("never()")}`,
    "Allowed when policies that cannot be read would pass. The answer depends on policies that cannot be read.",
  ],
])("the sentence for %s", (policies, sentence) => {
  expect(accessTo(policyApp(policies), "edit").sentence).toBe(sentence);
});

test("a macro's policies are read, and each phrase leads to its check", () => {
  const rules = `defmodule App.Rules do
  defmacro only(role) do
    quote do
      policy always() do
        authorize_if actor_attribute_equals(:role, unquote(role))
      end
    end
  end
end`;
  const app = policyApp("require App.Rules\nApp.Rules.only(:admin)", {
    files: { "lib/rules.ex": rules },
  });
  const [{ text, at }] = accessTo(app, "read").phrases.filter((phrase) => phrase.at);
  expect([text, rules.slice(at.start, at.end)]).toEqual([
    "the actor's `role` is `:admin`",
    "actor_attribute_equals(:role, unquote(role))",
  ]);
});

test("the table follows an edit, and owns up to what may add policies", () => {
  const app = policyApp(
    onlyIf("always()", "action(:read)") + onlyIf("actor_present()", "action(:ping)"),
  );
  const levels = (name) =>
    Object.fromEntries(
      accessTable(app.project, name).map(({ action, access }) => [action.name, access.level]),
    );
  expect(levels("App.Item")).toEqual({
    read: "anyone",
    ping: "actors",
    create: "nobody",
    edit: "nobody",
    destroy: "nobody",
  });
  expect(accessTable(app.project, "App.Part")[0].access.sentence).toBe(
    "Anyone may run it: the resource has no authorizer.",
  );
  app.type(
    "lib/item.ex",
    app
      .text("lib/item.ex")
      .replace("action(:ping)", "always()")
      .replace("Resource]", "Resource, AshIam]"),
  );
  expect(levels("App.Item")).toMatchObject({ read: "actors", create: "actors" });
  expect(accessTo(app, "read").sentence).toBe(
    "Any actor may run it. There may be more policies: AshIam can add some.",
  );
});

test("a field has an access of its own", () => {
  const more = section(
    "field_policies",
    fieldPolicy(":rank", `authorize_if ${role("admin")}`),
    fieldPolicy(":*", "authorize_if actor_present()"),
  );
  const { project } = policyApp(onlyIf("always()"), { more });
  const resource = project.resource("App.Item");
  const target = { resource, action: resource.actions.find(({ type }) => type === "read") };
  expect(
    ["id", "published", "rank"].map((name) => fieldAccessOf(project, target, name).sentence),
  ).toEqual([
    "Anyone may see it.",
    "Any actor may see it.",
    "Allowed when the actor's `role` is `:admin`.",
  ]);
});

const matches = 'matches("is staff", fn actor, _ -> actor.staff end)';

test.each([
  [onlyIf(role("admin")), onlyIf("expr(^actor(:role) == :admin)"), "same"],
  [
    onlyIf("expr(published or rank > 1)"),
    policy("", "authorize_if expr(rank > 1)", "authorize_if expr(published)"),
    "same",
  ],
  [onlyIf(matches), `\n\n${onlyIf(matches)}`, "same"],
  [onlyIf("App.Staff"), onlyIf("{App.Staff, []}"), "same"],
  [onlyIf(role("admin")), onlyIf("expr(^actor(:role) in [:admin, :editor])"), "wider"],
  [onlyIf(role("admin")), onlyIf("actor_present()"), "wider"],
  [onlyIf("App.Staff") + admins, admins + onlyIf("App.Staff"), "wider"],
  [onlyIf("expr(published)"), onlyIf("expr(published and rank > 1)"), "narrower"],
  [onlyIf("always()"), onlyIf("App.Staff"), "narrower"],
  [onlyIf(role("admin")), onlyIf(role("editor")), "changed"],
  // Without an actor, the second expression is false even for a published record.
  [onlyIf("expr(published)"), onlyIf("expr(published or owner_id == ^actor(:id))"), "changed"],
])("from %s to %s is %s", (before, after, change) => {
  const [old, now] = [before, after].map((policies) => accessTo(policyApp(policies), "edit"));
  expect(compareAccess(old, now)).toBe(change);
});
