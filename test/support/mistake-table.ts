import { expect, test } from "vitest";
import { bookApp } from "./dsl-app";

const VERSIONS = {
  ash: "3.32.0",
  ash_authentication: "4.14.1",
  ash_graphql: "1.10.1",
  ash_json_api: "1.7.0",
  ash_oban: "0.8.10",
  ash_postgres: "2.12.0",
};

const app = bookApp("", { versions: VERSIONS });
const [BOOK] = app.text("lib/book.ex").split("  actions do");

/**
 * Tests rows of `[source, findings, text after the first fix]` on `App.Book`, in one workspace. A source may
 * begin with further options of `use` and `|`, and may end with `---` and other modules.
 */
export function testMistakes(rows) {
  test.each(rows.map(([source, findings, fixed]) => [source, findings, fixed]))(
    "%s",
    (source, findings, fixed) => {
      const [, use, body, others = ""] = /^(?:(\w+: .*?) \| )?(.*?)(?:---(.*))?$/s.exec(source);
      const head = use ? BOOK.replace("App.Library", (domain) => `${domain}, ${use}`) : BOOK;
      const text = `${head}${body}\n${body.includes("actions do") ? "" : actions("")}\nend\n${others}\n`;
      app.type("lib/book.ex", text.replaceAll(/; ?/g, "\n"));
      expect(app.findings()).toEqual([findings].flat());
      if (fixed === undefined) return;
      const { texts } = app.fix();
      const result = [...texts.values()].join("");
      expect(result.replace(/\s+/g, " ")).toContain(fixed);
      expect(app.findings().length).toBeLessThan([findings].flat().length);
      for (const file of texts.keys()) app.workspace.files.close(file);
    },
  );
}

export const attribute = (rest) => `attributes do; attribute :a, ${rest}; end`;
export const actions = (body) => `actions do; defaults [:read]; ${body}; end`;
export const create = (body) => actions(`create :add do; ${body}; end`);
export const read = (body) => actions(`read :list do; ${body}; end`);
export const ETS = "data_layer: Ash.DataLayer.Ets | ";
