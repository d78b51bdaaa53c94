import { expect, test } from "vitest";
import { driftOf } from "../../server/src/features/front-end/drift";
import { hover } from "../../server/src/features/hover";
import { definitionsOf } from "../../server/src/features/navigation";
import { preview } from "../../server/src/features/preview";
import { linesOf } from "../../server/src/workspace/positions";
import { relayFiles } from "../generated/client";
import { ashLens, commitAll, replaceIn, scratchFolder } from "../support/disk";
import { openWorkspace } from "../support/workspace";
import { openOnDisk } from "./app";

const [PAGES, ROUTER, CHANNELS, PARCEL] = [
  "relay_web/controllers",
  "relay_web/router",
  "relay_web/channels",
  "relay/parcel",
].map((name) => `lib/${name}.ex`);
const SCRIPT = "assets/js/page.ts";
const FRONT_END = {
  [SCRIPT]: `import { onDepotChannelMessage, onDepotChannelMessages, type DepotChannel, type ParcelRemovedPayload } from "./channels";
import { signIn, trackPath } from "./routes";
declare const channel: DepotChannel;
export const link = trackPath({ trackingCode: "A" }, { showMap: true });
export const session = signIn({ passCode: "1234" });
onDepotChannelMessage(channel, "parcel_removed", (gone: ParcelRemovedPayload) => gone.lastStops);
onDepotChannelMessages(channel, { parcel_removed: (gone) => gone.parcelId });
`,
};
const HANDLER = [
  "argument :show_map, :boolean\n      run fn conn, _params -> conn end",
  "argument :show_map, :boolean\n      run fn conn, %{tracking_code: code} = params -> {conn, code, params.tracking_code} end",
];
const openRelay = (edits = [HANDLER]) => openOnDisk({ ...relayFiles({ edits }), ...FRONT_END });
const positionOf = (app, file, text) =>
  linesOf(app.text(file)).positionAt(app.text(file).indexOf(text));

test.each([
  [CHANNELS, "publish :parcel_‸removed", 'parcel.ex: event: "«parcel_removed»",'],
  [ROUTER, "PageController, :tr‸ack", "controllers.ex: get :«track» do"],
  [
    ROUTER,
    "/track/:tracking‸_code",
    "controllers.ex: argument :«tracking_code», :string, allow_nil?: false",
  ],
  [SCRIPT, "= track‸Path(", "controllers.ex: get :«track» do"],
  [
    SCRIPT,
    "pass‸Code",
    "controllers.ex: argument :«pass_code», :string, allow_nil?: false, constraints: [min_length: 4]",
  ],
  [SCRIPT, '"parcel_‸removed"', 'parcel.ex: event: "«parcel_removed»",'],
  [SCRIPT, "gone.last‸Stops", "parcel.ex: «last_stops»: [type: {:array, :string}]"],
])("%s: %s leads to its declaration", async (file, marked, expected) => {
  const app = openRelay();
  expect(definitionsOf(app, await app.at(file, marked)).map(app.show)).toEqual([expected]);
});

test.each([
  [
    PAGES,
    "get :tr‸ack",
    "follow",
    { [ROUTER]: "PageController, :follow", [SCRIPT]: "link = followPath(" },
  ],
  [
    PAGES,
    "argument :tracking‸_code",
    "label",
    {
      [ROUTER]: '"/track/:label"',
      [PAGES]: "%{label: code} = params -> {conn, code, params.label}",
      [SCRIPT]: '{ label: "A" }',
    },
  ],
  [
    PARCEL,
    '"parcel_‸removed"',
    "gone",
    {
      [CHANNELS]: "publish :gone",
      [PARCEL]: 'event: "gone"',
      [SCRIPT]:
        '"gone", (gone: GonePayload) => gone.lastStops);\nonDepotChannelMessages(channel, { gone:',
    },
  ],
])(
  "renaming %s: %s reaches the router, the handler and the front end",
  async (file, marked, to, expected) => {
    const app = openRelay();
    expect((await app.rename(file, marked, to)).offered).toEqual([]);
    for (const [changed, text] of Object.entries(expected))
      expect(app.text(changed)).toContain(text);
  },
);

test("hover and the preview show a route, and the payload of an event", () => {
  const app = openRelay();
  const shown = (file, text) =>
    hover(app.workspace, `${app.root}/${file}`, positionOf(app, file, text)).markdown;
  expect(shown(PAGES, "sign_in do")).toMatch(
    /POST \\?\/account[^]*async function signIn\(\s*input: SignInInput/,
  );
  expect(shown(CHANNELS, "stage_changed")).toContain(
    'type StageChangedPayload = "booked" | "delivered" | "moving"',
  );
  const pane = (file, text) =>
    preview(app.workspace, {
      file: `${app.root}/${file}`,
      position: positionOf(app, file, text),
      language: "typescript",
    }).text;
  expect(pane(CHANNELS, "depot:")).toMatch(/ParcelBookedPayload =[^]*function createDepotChannel/);
  expect(pane(PAGES, "print_label")).toContain("function staffPrintLabelPath");
  expect(pane(PAGES, "print_label")).not.toContain("homePath");
});

test.each([
  ['get "/find"', 'get "/search"', ["findPath"]],
  ['topic "alerts"', 'topic "alarms"', ["createAlertChannel"]],
  ["last_stops: [", "stops: [", ["ParcelRemovedPayload"]],
])("drift sees %s become %s", async (from, to, changed) => {
  const app = openRelay([]);
  app.generate();
  app.write(relayFiles({ edits: [[from, to]] }));
  expect((await driftOf(app, app.project)).changed).toEqual(changed);
});

test("diff names the places that a moved route and a smaller payload break", () => {
  const root = scratchFolder({ ...relayFiles(), ...FRONT_END });
  commitAll(root);
  replaceIn(`${root}/${ROUTER}`, "/track/", "/follow/");
  replaceIn(`${root}/${PARCEL}`, "last_stops: [", "stops: [");
  const { stdout } = ashLens(root, "diff");
  expect(stdout).toMatch(
    /breaking +trackPath: the address changed from GET \/track\/:tracking_code to GET \/follow.*\n +used at assets\/js\/page.ts:4/,
  );
  expect(stdout).toMatch(
    /breaking +DepotChannel: the field `parcel_removed.lastStops` was removed\n +used at assets\/js\/page.ts:6/,
  );
});

const TOUCHED = ["      publish :touched\n", ""];

test.each([
  [[], undefined, []],
  [[["publish :running_late", "publish :stage_changed"]], undefined, ["warning invalid-event"]],
  [[["publish :running_late", "publish :running"]], "0.19.4", ["invalid-event"]],
  [[['"running_late", public?: true', '"running_late"']], undefined, ["warning untyped-event"]],
  [[['"/track/:tracking_code"', '"/track/:code"']], undefined, ["route-mount"]],
  [[["RelayWeb, as: :partner", "RelayWeb, as: :staff"]], undefined, ["route-mount", "route-mount"]],
  [[['get "/find", PageController, :find', ""]], undefined, ["warning route-mount"]],
  [[['get "/find", PageController, :find', "mount_pages(PageController)"]], undefined, []],
  [
    [["get :find do", 'get :find do\nzod_schema_name "bookParcelZodSchema"']],
    undefined,
    ["route-mount"],
  ],
])("the edits %j under %s give %j", (edits, version, expected) => {
  const findings = openWorkspace(relayFiles({ edits: [TOUCHED, ...edits], version })).findings();
  expect(
    findings.map((one) => one.replace(/ \S+$/, "")).filter((one) => /event|route/.test(one)),
  ).toEqual(expected);
});
