import { expect, test } from "vitest";
import { hasElixir, mixFormat } from "../support/mix-format";
import { isExhaustive, sampled } from "../support/seeded";
import { openWorkspace, readFolder } from "../support/workspace";

const { "expected.json": expectedText, ...sources } = readFolder("test/conformance/data/verifiers");
const expected = JSON.parse(expectedText);

function open(source) {
  const domains = ["App.Domain", "App.OtherDomain"].filter((name) =>
    source.includes(`defmodule ${name} do`),
  );
  return openWorkspace({
    "lib/app.ex": source,
    "config/config.exs": `import Config\nconfig :app, ash_domains: [${domains}]\n`,
  });
}

/** Every fix of every finding, each applied to a fresh copy. */
function outcomesOf(source) {
  const original = open(source);
  return original
    .diagnostics()
    .flatMap((_, index) =>
      original
        .fixes(index)
        .map((fix) => ({ title: fix.title, index, text: fix.texts.get("/project/lib/app.ex") })),
    );
}

const faults = (app) => app.findings().filter((finding) => !finding.startsWith("information"));

const someFiles = sampled(Object.keys(sources), 40);

test.each(someFiles.filter((file) => outcomesOf(sources[file]).length > 0))(
  "each fix in %s removes its finding and adds none",
  (file) => {
    const before = open(sources[file]).findings();
    for (const { title, index, text } of outcomesOf(sources[file])) {
      const after = open(text);
      const others = before.filter((_, other) => other !== index);
      expect(after.findings().length, title).toBeLessThan(before.length);
      expect(others, title).toEqual(expect.arrayContaining(faults(after)));
    }
  },
);

test.each(
  Object.entries(expected).filter(([, { findings }]) =>
    findings.some((finding) => finding.suggestion),
  ),
)("each invalid name in %s has a fix, on the name itself", (file, { findings }) => {
  const app = open(sources[file]);
  for (const { code, token } of findings.filter((finding) => finding.suggestion)) {
    const index = app
      .findings()
      .findIndex((finding) => finding.startsWith(`${code} `) && finding.includes(token));
    expect(index, token).toBeGreaterThanOrEqual(0);
    expect(app.fixes(index), token).not.toEqual([]);
  }
});

test.runIf(hasElixir)("fixes leave formatted source as mix format would", () => {
  const fixed = mixFormat(someFiles.map((file) => sources[file]))
    .flatMap(outcomesOf)
    .map(({ text }) => text);
  expect(fixed.length).toBeGreaterThan(isExhaustive ? 70 : 5);
  mixFormat(fixed).forEach((formatted, index) => expect.soft(fixed[index]).toBe(formatted));
});
