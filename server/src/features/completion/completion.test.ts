import { expect, test } from "vitest";
import { indent, itemApp } from "../../../../test/support/item-app";
import { dslCompletions } from "./index";

const resource = `attributes do
  uuid_primary_key :id
  attribute :name, :string, public?: true
  attribute :done?, :boolean, public?: true
  attribute :secret, :string
end

relationships do
  belongs_to :parent, App.Item, public?: true
end

identities do
  identity :by_name, [:name]
end

actions do
  defaults [:read]

  read :search do
    argument :term, :string
    argument :line_1, :string
    metadata :hit?, :boolean
  end

  update :hidden, public?: false
end`;

/** Types a line, valid or not, and returns what would be written for each completion at its `‸`. */
function complete(file, after, line) {
  const app = itemApp({ resource });
  const typed = app.text(file).replace(after, `${after}\n${indent(line, 4)}`);
  app.type(file, typed.replace("‸", ""));
  const at = app.workspace.positions.lines(`/project/${file}`).positionAt(typed.indexOf("‸"));
  return dslCompletions(app.workspace, `/project/${file}`, at).map(({ snippet }) => snippet);
}

const FIELDS = [":id", ":name", ":done?", ":parent_id"];

test.each([
  ["rpc_action :a, ‸", [":read", ":search"]],
  ["rpc_action(:a, :se‸)", [":read", ":search"]],
  ["rpc_action ‸", []],
  ["rpc_action :a, :search, show_metadata: [‸", [":hit?"]],
  ["rpc_action :a, :search, metadata_field_names: ‸", ['[hit?: "hit"]']],
  ["rpc_action :a, :read, get_by: [‸]", FIELDS],
  ["rpc_action :a, :read do\n  get_by [:name, ‸]\nend", FIELDS.toSpliced(1, 1)],
  ["rpc_action :a, :read, identities: [‸]", [":_primary_key", ":by_name"]],
  ["rpc_action :a, :read, allowed_loads: [‸]", [":parent"]],
  ["rpc_action :a, :read, denied_loads: [parent: [‸]]", [":parent"]],
  ["typed_query :q, :read do\n  fields [%{parent: [‸]}]\nend", [...FIELDS, "%{parent: [$0]\\}"]],
  ["# rpc_action :a, ‸", []],
])("in a domain: %s", (line, expected) => {
  expect(complete("lib/domain.ex", "resource App.Item do", line).sort()).toEqual(expected.sort());
});

test.each([
  ["field_names ‸", ['done?: "done"']],
  ["argument_names ‸", ["search: [$0]"]],
  ["argument_names search: [‸", ['line_1: "line1"', 'term: "term"']],
  ['type_name "‸', []],
])("in a resource: %s", (line, expected) => {
  expect(complete("lib/item.ex", 'type_name "Item"', line)).toEqual(expected);
});
