import { describe, expect, onTestFinished, test, vi } from "vitest";
import { hover } from "../../server/src/features/hover";
import { KotlinWriter } from "../../shared/src/generators/kotlin/writer";
import { typescriptGenerator } from "../../shared/src/generators/typescript/index";
import { RULES } from "../../shared/src/rules/index";
import { createChecker } from "../../shared/src/rules/run";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { openWorkspace } from "../support/workspace";

const CONFIG = "config/config.exs";
const DOMAIN = "lib/desk_a/support.ex";
const TICKET = "lib/desk_a/support/ticket.ex";

/** Two copies of desk that have nothing to do with each other. */
function twoDesks(version, more = {}) {
  const files = { ...scaledDesk(2), ...more };
  const app = openWorkspace(files);
  app.workspace.settings.set({ ashTypescript: version });
  const checked = [];
  const note = ({ name }) => (checked.push(name), []);
  const spy = { code: "spy", severity: "hint", resource: note, domain: note };
  const checker = createChecker(app.project, [...RULES, spy]);
  checker.all();
  return {
    project: app.project,
    findings: () => checker.all().findings,
    /** Returns the modules that were checked again. */
    edit(file, from, to) {
      expect(files[file]).toContain(from);
      checked.length = 0;
      app.type(file, files[file].replace(from, to));
      checker.all();
      return [...checked];
    },
  };
}

describe.each(["0.17.3", "0.20.0"])("with ash_typescript %s", (version) => {
  test.each([
    ["a field's name", TICKET, ":due_on, :date", ":due, :date"],
    ["a type's name", TICKET, '"TicketXa"', '"Issue"'],
    ["a module's name", TICKET, "Support.Ticket do", "Support.Issue do"],
    ["an RPC action's name", DOMAIN, ":list_tickets_a", ":all_tickets"],
    ["a half-typed line of a domain", DOMAIN, "rpc_action :ping", "rpc_act :ping"],
    ["the resource that a domain exposes", DOMAIN, "resource Tag do", "resource Ta do"],
    ["the list of domains", CONFIG, "Deska.Support", "Deska.Sup"],
  ])("an edit to %s checks no unrelated module again", (_, file, from, to) => {
    const checked = twoDesks(version).edit(file, from, to);
    expect(checked.length).toBeGreaterThan(0);
    expect(checked.filter((name) => !name.startsWith("Deska."))).toEqual([]);
  });

  test("an edit that only moves the settings checks no module again", () => {
    const line = "import Config\n";
    expect(twoDesks(version).edit(CONFIG, line, `${line}config :other, on: true\n`)).toEqual([]);
  });
});

describe("an edit that leaves the signatures equal", () => {
  const module = (name, body) => `defmodule Deska.${name} do\n${body}\nend\n`;
  const [NOTE, TIDY, MOOD, BASE] = ["note", "tidy", "mood", "base"].map((name) => `lib/${name}.ex`);
  const files = {
    [TIDY]: module("Tidy", "use Ash.Resource.Change\ndef change(changeset, _, _), do: changeset"),
    [MOOD]: module("Mood", "use Ash.Type.Enum, values: [:calm]\ndef label(_), do: 1"),
    [BASE]: module("Base", "defmacro __using__(_), do: quote(do: use(Ash.Resource, domain: nil))"),
    [NOTE]: module(
      "Note",
      `use Deska.Base
      attributes do
        uuid_primary_key :id
        attribute :mood, Deska.Mood, default: :calm
      end
      actions do
        create :jot do
          change Deska.Tidy
          change fn changeset, _ -> changeset end
        end
      end
      def size, do: 1`,
    ),
    "lib/pad.ex": module(
      "Pad",
      `use Deska.Base
      attributes do
        uuid_primary_key :id
      end
      relationships do
        belongs_to :note, Deska.Note
      end`,
    ),
  };

  test.each([
    [
      "a comment in a resource",
      TICKET,
      "  attributes do",
      "  # Why.\n  attributes do",
      ["Deska.Support.Ticket"],
    ],
    [
      "a comment in a domain",
      DOMAIN,
      "  resources do",
      "  # Why.\n  resources do",
      ["Deska.Support"],
    ],
    ["a comment in a wrapper", BASE, "defmacro", "# Why.\ndefmacro", []],
    ["a function's body in a resource", NOTE, "do: 1", "do: 1 + 1", ["Deska.Note"]],
    ["an anonymous function's body", NOTE, "-> changeset", "-> tidy(changeset)", ["Deska.Note"]],
    ["a function's body in a change", TIDY, "do: changeset", "do: tidy(changeset)", []],
    ["a function's body in an enum", MOOD, "do: 1", "do: 1 + 1", []],
  ])("%s checks no other module", (_, file, from, to, checked) => {
    expect(twoDesks("0.17.3", files).edit(file, from, to)).toEqual(checked);
  });

  test("a new function of a change does reach the resource that runs it", () => {
    const checked = twoDesks("0.17.3", files).edit(TIDY, "def change", "def atomic");
    expect(checked).toEqual(["Deska.Note"]);
  });

  test("a finding follows the text of another module that it points to", () => {
    const domain = scaledDesk(2)[DOMAIN].replace(
      "rpc_action :ping",
      "rpc_action :list_tickets_b, :ping\n#",
    );
    const other = "lib/desk_b/support.ex";
    const { edit, findings } = twoDesks("0.17.3", { [DOMAIN]: domain });
    const starts = () =>
      findings()
        .flatMap((finding) => [finding, ...finding.related])
        .flatMap(({ at }) => (at.file.endsWith(other) ? at.start : []));
    const before = starts();
    expect(before).not.toEqual([]);
    expect(edit(other, "defmodule", "# Why.\ndefmodule")).toEqual(["Deskb.Support"]);
    expect(starts()).toEqual(before.map((start) => start + "# Why.\n".length));
  });
});

test("renaming a field writes the TypeScript of its own resource again, and of no unrelated one", () => {
  const { project, edit } = twoDesks("0.17.3");
  const written = (desk) => typescriptGenerator.declarationsOf(project, `${desk}.Support.Ticket`);
  const before = new Set([...written("Deska"), ...written("Deskb")]);
  edit(TICKET, ":refund,", ":refunded,");
  expect(written("Deskb").filter((declaration) => !before.has(declaration))).toEqual([]);
  const input = written("Deska").find(({ name }) => name === "OpenTicketAInput");
  expect(input.text).toContain("refunded?:");
});

test("hover on an inline type writes the Kotlin of no other resource", () => {
  const app = openWorkspace(scaledDesk(2));
  app.workspace.settings.set({ languages: ["typescript", "kotlin"] });
  const hoverOn = (marked) =>
    hover(app.workspace, ...app.at("lib/desk_b/support/ticket.ex", marked)).markdown;
  hoverOn("attribute :due‸_on");
  const declare = vi.spyOn(KotlinWriter.prototype, "declare");
  onTestFinished(() => declare.mockRestore());
  expect(hoverOn(":u‸nion")).toMatch(/```kotlin\nTicketXb\w+\n/);
  const files = declare.mock.calls.map(([, origin]) => origin.at.file);
  // A type module of desk_a may be declared, since it competes with that of desk_b for its name.
  expect(files.filter((file) => /desk_a\/(?!types\/)/.test(file))).toEqual([]);
});
