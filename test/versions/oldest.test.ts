import { expect, test } from "vitest";
import { GENERATORS } from "../../shared/src/generators/index";
import { itemApp } from "../support/item-app";
import { around } from "./support";

const [BEFORE, SINCE] = around("identities");
const partsAt = (version, action) => ({
  version,
  rpc: `rpc_action :run, :${action}`,
  resource: "actions do\n  defaults [:read, :destroy]\nend",
});

test.each([
  [BEFORE, "destroy", true],
  [BEFORE, "read", false],
  [SINCE, "destroy", false],
])(
  "in %s, with a %s, mix.exs and each preview tell of `primaryKey`: %s",
  (version, action, isTold) => {
    const app = itemApp(partsAt(version, action));
    expect(app.findings()).toEqual(isTold ? ["information unknown-version :ash_typescript"] : []);
    for (const generator of GENERATORS)
      expect(generator.note(app.project).includes("`primaryKey`")).toBe(isTold);
  },
);
