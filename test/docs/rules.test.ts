import { structuredPatch } from "diff";
import { format } from "prettier";
import { expect, test } from "vitest";
import {
  CAPABILITIES,
  hasCapability,
  RECORDED_VERSION,
} from "../../shared/src/sides/typescript/capabilities";
import { CALL_RULES } from "../../shared/src/rules/call-rules";
import { RULES } from "../../shared/src/rules/index";
import { itemApp } from "../support/item-app";

const INTRODUCTION = `# Rules

<!-- Generated from shared/src/rules by \`npm run docs\`. -->

An **error** means that the build or codegen would fail. A **warning** means that the real toolchain warns, or passes
and leaves a client that does not compile. **Information** marks a likely mistake that the toolchain ignores. A rule
that would need something unknown stays silent. [Configuration](configuration.md) says how to change a level or silence
one finding.`;

const ON_CALLS = `These warnings are on [calls in a front end](front-end.md#warnings-on-calls) that type-check and fail at run
time. The faults of an \`.ashrpc\` request are no rules: each has the type of the server's error as its code.`;

const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;

function appOf({ code, since, example }) {
  const app = itemApp({
    version:
      since &&
      [CAPABILITIES[since].since, RECORDED_VERSION].find((one) => hasCapability(one, "typedSorts")),
    ...example,
  });
  const { diagnostics } = app;
  app.diagnostics = () => diagnostics({ withPartlyChecked: code === "partly-checked" });
  return app;
}

function exampleSource({ resource, rpc, config, files = {} }) {
  const parts = [config, resource, rpc && `# In typescript_rpc\n${rpc}`]
    .filter(Boolean)
    .join("\n\n");
  return [
    ...Object.entries(files).map(([file, text]) =>
      fence(file.endsWith(".json") ? "json" : "elixir", text.trim()),
    ),
    parts && fence("elixir", parts),
  ];
}

function changedLines(app, { texts }) {
  const hunks = [...texts].flatMap(
    ([file, text]) =>
      structuredPatch("", "", app.workspace.files.text(file) ?? "", text, "", "", { context: 1 })
        .hunks,
  );
  return hunks.flatMap(({ lines }) => lines.map((line) => line.trimEnd())).join("\n");
}

function section({ code, severity, since, documentation, example }) {
  const app = appOf({ code, since, example });
  const [fix, ...others] = app.fixes();
  return [
    `## ${code}`,
    `**${severity}${since ? `, from ash_typescript ${CAPABILITIES[since].since}` : ""}.** ${documentation.replaceAll("\n", " ")}`,
    ...exampleSource(example),
    `> ${app.diagnostics()[0].finding.message}`,
    fix ? `${fix.preferred ? "Preferred fix" : "Fix"}: ${fix.title}.` : `Fix: ${example.remedy}`,
    fix && fence("diff", changedLines(app, fix)),
    others.length > 0 && `Also: ${others.map(({ title }) => title).join("; ")}.`,
  ].filter(Boolean);
}

test.each(RULES)(
  "the example of $code is reported by it alone, and has a fix that mends it",
  ({ code, severity, since, example }) => {
    const app = appOf({ code, since, example });
    expect(app.diagnostics().map((one) => [one.finding.code, one.severity])).toEqual([
      [code, severity],
    ]);
    if (example.remedy) return expect(app.fixes()).toEqual([]);
    app.fix();
    expect(app.findings()).toEqual([]);
  },
);

test("docs/rules.md is up to date", async () => {
  const index = [
    "| Rule | Level |",
    "|---|---|",
    ...RULES.map(({ code, severity }) => `| [${code}](#${code}) | ${severity} |`),
  ].join("\n");
  const calls = [
    "| Code | The call | Until ash_typescript |",
    "|---|---|---|",
    ...Object.entries(CALL_RULES).map(
      ([code, { call, until }]) => `| \`${code}\` | ${call} | ${until} |`,
    ),
  ].join("\n");
  const page = [INTRODUCTION, index, ON_CALLS, calls, ...RULES.flatMap(section)].join("\n\n");
  await expect(
    await format(page, {
      parser: "markdown",
      printWidth: 100,
      proseWrap: "always",
      embeddedLanguageFormatting: "off",
    }),
  ).toMatchFileSnapshot("../../docs/rules.md");
});
