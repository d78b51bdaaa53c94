import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { CLI, scratchFolder } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { sampled } from "../support/seeded";
import { mixFile } from "../support/workspace";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const attribute = (rest) => `attributes do\n  attribute :kind, ${rest}, public?: true\nend`;
const oneOf = (values, before = "") => ({
  resource: `${before}\n${attribute(`:atom, constraints: [one_of: ${values}]`)}`,
});
const typed = (type, modules) => ({
  resource: attribute(type),
  files: { "lib/types.ex": modules },
});
const newType = (name, options) =>
  `defmodule ${name} do\n  use Ash.Type.NewType, subtype_of: ${options}\nend\n`;
const doubling = (first, twice, count = 60) =>
  `@a0 ${first}\n${lines(count, (n) => `@a${n + 1} ${twice(`@a${n}`)}`)}`;
const wrapper = (name, body) =>
  `defmodule ${name} do\n  defmacro __using__(_) do\n    quote do\n${body}\n    end\n  end\nend`;
const layers = (container, key) =>
  newType("T0", ":string") +
  lines(40, (n) =>
    newType(
      `T${n + 1}`,
      `${container}, constraints: [${key}: [a: [type: T${n}], b: [type: T${n}]]]`,
    ),
  );

/** What the commands print, with little memory. One that runs out of it ends by a signal. */
function underCap(parts) {
  const root = scratchFolder({ "mix.exs": mixFile(), ...itemFiles(parts) });
  const commands = [["inspect"], ["generate", "--target", "typescript", "--out", "out"]];
  return commands
    .map((command) => {
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        ["--max-old-space-size=128", CLI, ...command],
        { cwd: root, encoding: "utf8" },
      );
      expect([0, 1], stderr).toContain(status);
      expect(stderr).not.toMatch(/^\s+at /m);
      return stdout + stderr;
    })
    .join("");
}

describe("under a memory cap", () => {
  const tooLarge = [
    ["a file over 5 MB", oneOf("[:a]", `# ${"x".repeat(6e6)}`), "larger than 5 MB"],
    ["a smaller file with millions of items", oneOf(`[${"1,".repeat(2e6)}1]`), "steps to parse"],
    ["deep nesting", oneOf("[".repeat(1e5) + "]".repeat(1e5)), "more than 500 levels"],
    ["an endless pipeline", oneOf(Array(2e4).fill("f()").join(" |> ")), "more than 500 levels"],
    [
      "a list that doubles",
      oneOf(
        "@a60",
        doubling("[:x]", (a) => `${a} ++ ${a}`),
      ),
      "more than 10000 items",
    ],
    [
      "a tree that doubles",
      oneOf(
        "@a16",
        doubling("[:x]", (a) => `[${a}, ${a}]`),
      ),
      "too large once expanded",
    ],
    [
      "a string that doubles",
      oneOf(
        "@a60",
        doubling('"x"', (a) => `${a} <> ${a}`),
      ),
      "characters",
    ],
    [
      "many large lists",
      oneOf(
        "@a0",
        lines(3000, (n) => `@a${n} Enum.to_list(1..9000)`),
      ),
      "too many steps",
    ],
    [
      "many large strings",
      oneOf(
        '(for n <- 1..9000, do: String.upcase("#{@a18}#{n}"))',
        doubling('"xx"', (a) => `${a} <> ${a}`, 18),
      ),
      "too many steps",
    ],
    [
      "loops in loops",
      {
        resource:
          'attributes do\nfor a <- 1..9000, b <- 1..9000, do: attribute(:"a#{a}x#{b}", :string)\nend',
      },
      "runs over 10000 times",
    ],
    [
      "wrappers that use each other thrice",
      {
        resource: "use W19",
        files: {
          "lib/w.ex": lines(20, (n) => wrapper(`W${n}`, n ? `use W${n - 1}\n`.repeat(3) : "")),
        },
      },
      "too many steps",
    ],
    ["maps that hold each other twice", typed("T40", layers(":map", "fields")), "T40 is too large"],
    [
      "unions that hold each other twice",
      typed("T40", layers(":union", "types")),
      "T40 is too large",
    ],
    [
      "a tower of subtypes",
      typed(
        "T0",
        lines(1000, (n) => newType(`T${n}`, `T${n + 1}`)),
      ),
      "more than 100 subtypes",
    ],
    [
      "a chain of modules that need the next",
      {
        ...oneOf("M0.v()"),
        files: {
          "lib/m.ex": lines(
            2000,
            (n) => `defmodule M${n} do\n@v M${n + 1}.v()\ndef v, do: @v\nend`,
          ),
        },
      },
      "M49.v/0` cannot be evaluated",
    ],
  ];

  test.each(sampled(tooLarge, 3))("%s is refused with the cause", (_, parts, cause) => {
    expect(underCap(parts)).toContain(cause);
  });

  const cycles = [
    [
      "types",
      typed(
        "A",
        newType("A", ":map, constraints: [fields: [a: [type: A], b: [type: B]]]") +
          newType("B", "A"),
      ),
    ],
    ["aliases", { resource: `alias A, as: B\nalias B, as: A\nalias A.A\n${attribute("A")}` }],
    [
      "wrappers",
      {
        resource: "use A",
        files: { "lib/w.ex": `${wrapper("A", "use B")}\n${wrapper("B", "use A")}` },
      },
    ],
    [
      "config imports",
      {
        config: 'import_config "c0.exs"',
        files: Object.fromEntries(
          Array.from({ length: 40 }, (_, n) => [
            `config/c${n}.exs`,
            `import Config\n${`import_config "c${(n + 1) % 40}.exs"\n`.repeat(2)}`,
          ]),
        ),
      },
    ],
  ];

  test.each(sampled(cycles, 1))("a cycle in %s ends", (_, parts) => {
    expect(underCap(parts)).toMatch(/1 resource, 1 domain[^]*Wrote/);
  });
});
