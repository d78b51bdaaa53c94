import { visit } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { itemApp } from "../../../../test/support/item-app";
import { conformanceApp, openWorkspace, ROOT } from "../../../../test/support/workspace";
import { tryLenses } from "../lenses";
import { requestCompletions } from "./completion";
import { requestDiagnostics } from "./diagnostics";
import { requestAt } from "./document";
import { requestHover } from "./hover";
import { Playground } from "./playground";

const desk = openWorkspace(conformanceApp("desk"));
const recipientOf = (json) => new Playground(desk.workspace).recipientOf(undefined, json);

describe("diagnostics", () => {
  const found = (text) =>
    requestDiagnostics(text, recipientOf).map(
      ({ code, start, end }) => `${code} ${text.slice(start, end)}`,
    );

  test("every fault of every request is underlined where it is", () => {
    const text = `// A comment, then three requests.
      { "action": "list_tickets", "fields": ["id", "nope", { "assignee": ["hat"] }, "site"],
        "filter": { "number": { "near": 1 } }, "sort": "colour", "page": { "limit": 0 }, }
      { "action": "open_ticket", "input": { "number": "x", "hue": 1, "uploads": [{ "byteSize": 1 }] } }
      { "action": "lst" }`;
    expect(found(text)).toEqual([
      'unknown_field "nope"',
      'unknown_field "hat"',
      'requires_field_selection "site"',
      "invalid_page 0",
      'unknown_filter_operator "near"',
      'unknown_field "colour"',
      'invalid_attribute "x"',
      'unknown_input "hue"',
      "required {",
      'required "input"',
      'action_not_found "lst"',
    ]);
  });

  test.each([
    ['{ "action": "ping" "x": 1 }\n{ "action": "ping" }', ['invalid_json "']],
    ['{ "action": "ping", "action": "ping" }', ['invalid_json "']],
    ['{ "action": "get_ticket", "fields": ["id"] }', ['missing_required_input "get_ticket"']],
    ["[".repeat(100_000), ["invalid_json ["]],
    ["// nothing yet\n", []],
    ['{ "action": "list_notes", "fields": ["id"] }', ['tenant_required "list_notes"']],
    ['{ "action": "list_notes", "fields": ["id"], "tenant": null }', ["tenant_required null"]],
    ['{ "action": "list_notes", "fields": ["id"], "tenant": "acme" }', []],
  ])("%#", (text, expected) => expect(found(text)).toEqual(expected));

  test.each([
    ["", "", ["warning"]],
    ["", "config :ash_typescript, require_tenant_parameters: true", ["error"]],
    ["global? true", "", []],
  ])("a missing tenant, with %j and %j", (option, config, expected) => {
    const resource = `multitenancy do\n  strategy :context\n  ${option}\nend`;
    const playground = new Playground(itemApp({ resource, config }).workspace);
    const diagnostics = requestDiagnostics('{ "action": "list_items", "fields": ["id"] }', (json) =>
      playground.recipientOf(undefined, json),
    );
    expect(diagnostics.map(({ severity }) => severity)).toEqual(expected);
  });
});

describe("completion", () => {
  const at = (marked) =>
    requestCompletions(marked.replace("‸", ""), marked.indexOf("‸"), recipientOf);
  const labels = (marked) => at(marked).map(({ label }) => label);
  const accept = (marked, label) => {
    const { start, end, snippet } = at(marked).find((one) => one.label === label);
    const text = marked.replace("‸", "");
    return text.slice(0, start) + snippet + text.slice(end);
  };
  const list = (rest) => `{ "action": "list_tickets", ${rest} }`;

  test.each([
    ["{ ‸ }", ["action"]],
    ['{ "action": "edit_ticket", ‸ }', ["fields", "input", "identity"]],
    ['{ "action": "solve_ticket", "input": { "‸" } }', ["mainReason"]],
    ['{ "action": "open_ticket", "input": { "priority": "‸" } }', ["low", "normal", "high"]],
    ['{ "action": "open_ticket", "input": { "uploads": [{ "fileName": "a", ‸ }] } }', ["byteSize"]],
    ['{ "action": "timed_tickets", "metadataFields": ["tookMs", "‸"] }', ["isCached", "shard1"]],
    [list('"fields": [{ "sla": ["‸"] }]'), ["firstTierMinutes", "isBreached", "policyName"]],
    [list('"fields": [{ "headline": { "args": { ‸ } } }]'), ["leadIn"]],
    [list('"fields": [{ "headline": { ‸ } }]'), ["args"]],
    [list('"filter": { "status": { "isNil": ‸ } }'), ["true", "false"]],
    [list('"filter": { "or": [{ "tags": { ‸ } }] }'), ["slug", "color", "and", "or", "not"]],
    [list('"filter": { "status": { "in": ["‸"] } }'), ["open", "on_hold", "solved"]],
    ['{ "action": "ping" } { "action": "page_tickets", "page": { ‸', ["limit", "offset", "count"]],
  ])("%s", (marked, expected) => expect(labels(marked)).toEqual(expected));

  test.each(["‸", '"‸"', '"fi‸', "fi‸", '"fi‸",'])("a key above the action, at %s", (typed) => {
    const offered = labels(`{\n  ${typed}\n  "action": "edit_ticket",\n  "input": {}\n}`);
    expect(offered).toEqual(["fields", "identity"]);
  });

  test.each(['["du‸"]', '["du‸', "[‸", '[{ "assignee": [] }, "‸'])(
    "a value above the action, at %s",
    (typed) =>
      expect(labels(`{\n  "fields": ${typed}\n  "action": "list_tickets"\n}`)).toContain("dueOn"),
  );

  test("a key above another brings the comma between them", () => {
    expect(accept('{ "‸"\n "action": "list_tickets" }', "sort")).toBe(
      '{ "sort": $0,\n "action": "list_tickets" }',
    );
  });

  test.each([
    ['"number,‸"', "dueOn", '"number,dueOn"'],
    ['"number, -du‸"', "-dueOn", '"number, -dueOn"'],
    ['"nu‸m,dueOn"', "number", '"number,dueOn"'],
    ['"number,++du‸"', "dueOn", '"number,++dueOn"'],
    ['["number", "du‸"]', "dueOn", '["number", "dueOn"]'],
  ])("a further sort key, in %s", (typed, label, expected) =>
    expect(accept(list(`"sort": ${typed}`), label)).toBe(list(`"sort": ${expected}`)),
  );

  test("a sort key is not offered twice", () => {
    expect(labels(list('"sort": "-number,‸"')).filter((one) => /number/.test(one))).toEqual([]);
  });

  test("an action, and fields in the form that each needs", () => {
    expect(accept('{ "action": "li‸" }', "list_tickets")).toBe('{ "action": "list_tickets" }');
    expect(accept(list('"fields": [du‸]'), "dueOn")).toBe(list('"fields": ["dueOn"]'));
    expect(accept(list('"fields": ["‸"]'), "assignee")).toBe(
      list('"fields": [{ "assignee": [$1] }]'),
    );
    expect(accept(list('"‸": []'), "fields")).toBe(list('"fields": []'));
  });
});

describe("hover", () => {
  const at = (marked) => {
    const text = marked.replace("‸", "");
    const found = requestHover(text, marked.indexOf("‸"), recipientOf);
    return found && `${text.slice(found.start, found.end)}: ${found.markdown}`;
  };

  test.each([
    [
      '{ "action": "search_‸tickets" }',
      /^search_tickets: [^]*read :search[^]*Required inputs: `query`/,
    ],
    [
      '{ "action": "list_tickets", "fields": ["isUr‸gent"] }',
      /^isUrgent: .*\nattribute :urgent\?, :boolean/,
    ],
    [
      '{ "action": "list_tickets", "sort": "number, -due‸On" }',
      /^dueOn: .*\nattribute :due_on, :date/,
    ],
    [
      '{ "action": "open_ticket", "input": { "sub‸ject": "" } }',
      /min_length: 3[^]*One line that sums/,
    ],
    [
      '{ "action": "list_tickets", "filter": { "number": { "greater‸Than": 1 } } }',
      /Is greater than/,
    ],
    ['{ "action": "list_tickets", "fil‸ter": {} }', /^filter: Conditions/],
  ])("%s", (marked, expected) => expect(at(marked)).toMatch(expected));

  test("a value of the user's own has none", () => {
    expect(at('{ "action": "open_ticket", "input": { "subject": "sub‸ject" } }')).toBeUndefined();
  });
});

/** The keys of a request that completion does not offer, or that have no hover. */
function unknownKeys(request, find = recipientOf) {
  const text = JSON.stringify(request);
  const unknown = [];
  visit(text, {
    onObjectProperty(key, offset, _length, _line, _column, path) {
      const isOffered = requestCompletions(text, offset + 1, find).some(
        ({ label }) => label === key,
      );
      if (!isOffered || !requestHover(text, offset + 1, find))
        unknown.push([...path(), key].join("."));
    },
  });
  return unknown;
}

test("every key that the real server took is offered, and has a hover", () => {
  const desk = conformanceApp("desk");
  const recorded = desk["expected/rpc.jsonl"]
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const taken = recorded.filter(({ response, quirk }) => response?.success && !quirk);
  expect(taken.length).toBeGreaterThan(90);
  const unknown = taken.flatMap(({ request }) => unknownKeys(request));
  const inUntypedMap = ["cost_centre", "floorPlan", "floorPlan.room_no"];
  const switchedOff = ["filter", "filter.number", "filter.number.eq", "sort", "metadataFields"];
  expect(unknown).toEqual([
    ...inUntypedMap.map((key) => `input.customFields.${key}`),
    ...switchedOff,
  ]);
});

test("so are the options of a to-many selection, in the versions that have them", () => {
  const newer = openWorkspace(conformanceApp("desk"));
  newer.workspace.settings.set({ ashTypescript: "0.18" });
  const comments = {
    fields: ["text"],
    filter: { text: { contains: "a" } },
    sort: "text",
    limit: 1,
    offset: 1,
  };
  const request = { action: "list_tickets", fields: [{ comments }] };
  expect(
    unknownKeys(request, (json) => new Playground(newer.workspace).recipientOf(undefined, json)),
  ).toEqual([]);
  expect(unknownKeys(request)).toContain("fields.0.comments.limit");
});

test("a request from the Try lens runs, on a store that lasts until it is reset", async () => {
  const playground = new Playground(desk.workspace);
  const file = `${ROOT}/lib/desk/accounts.ex`;
  expect(tryLenses(desk.workspace, file).flatMap(({ actions }) => actions)).toEqual([
    "list_agents",
    "hire_agent",
    "rename_agent",
    "list_notes",
    "write_note",
  ]);

  const text = await playground.example(file, "typescript", "hire_agent");
  const run = () => playground.run({ file: undefined, text, offset: 0 }, "run");
  expect(await run()).toContain('"success": true');
  expect(await run()).toContain("has already been taken");
  playground.reset();
  expect(await run()).toContain('"success": true');
});

test.each([
  ['{"a"}\n\n// On b‸.\n// More.\n{"b"}', '{"b"}'],
  ['{"a"}\r\n‸/* On\r\n b. */\r\n{"b"}', '{"b"}'],
  ['{"a"}\n‸  {"b"}', '{"b"}'],
  ['{"a"} // On a‸.\n{"b"}', '{"a"}'],
  ['{\n"a"‸\n}\n{"b"}', '{\n"a"\n}'],
  ['// A heading‸.\n\n{"a"}', '{"a"}'],
  ['{"a"}\n‸', '{"a"}'],
  ['{"a"}\n‸\n{"b"}', undefined],
  ['{"a"}\n// {"switched‸ off"}\n\n{"b"}', undefined],
  ['{"a"}\n// {"switched‸ off"}\n', undefined],
])("the cursor in %j runs %j", (marked, expected) =>
  expect(requestAt(marked.replace("‸", ""), marked.indexOf("‸"))?.text).toBe(expected),
);

test("for the user's own server, Try says where its values come from", async () => {
  const example = (action, server) =>
    new Playground(desk.workspace).example(
      `${ROOT}/lib/desk/accounts.ex`,
      "typescript",
      action,
      server,
    );
  const [server, note] = [
    "http://localhost:4000",
    "built-in sample rows, not from http://localhost:4000",
  ];
  expect(await example("rename_agent", server)).toContain(note);
  expect(await example("rename_agent")).not.toContain("//");
  expect(await example("list_agents", server)).not.toContain("//");
});

test("a response says what was skipped", async () => {
  const text = '{ "action": "ping" }\n{ "action": "count_open_tickets" }';
  expect(
    await new Playground(desk.workspace).run({ file: undefined, text, offset: 25 }, "run"),
  ).toMatch(
    /^\/\/ From the built-in store.*\n\/\/ ⚠ Skipped the Elixir implementation of `count_open`; the result is a sample\.\n\{\n {2}"success": true,\n {2}"data": \d+\n\}\n$/,
  );
});

test("a request can be typed one character at a time", () => {
  const text = `{ "action": "list_tickets", "fields": ["id", { "headline": { "args": { "leadIn": "a" } } }],
    "filter": { "not": [{ "status": { "in": ["open"] } }] }, "sort": ["-number"], "page": { "limit": 1 } }`;
  for (let length = 1; length < text.length; length++) {
    const typed = text.slice(0, length);
    expect(requestDiagnostics(typed, recipientOf).map(({ code }) => code)).toEqual([
      "invalid_json",
    ]);
    for (const { start, end } of requestCompletions(typed, length, recipientOf))
      expect(start <= end && end <= length).toBe(true);
  }
});
