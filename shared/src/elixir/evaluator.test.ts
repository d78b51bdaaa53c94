import { describe, expect, test } from "vitest";
import { openWorkspace } from "../../../test/support/workspace";
import { showTerm } from "./term";

/** The argument of `probe` in the module `A.Main`. */
function probe(body, others = "") {
  const { project } = openWorkspace({
    "lib/a.ex": `defmodule A.Main do\n${body}\nend\n`,
    "lib/others.ex": others,
  });
  return project
    .module("A.Main")
    .expansion.body.filter(({ name }) => name === "probe")
    .map(({ args }) => args[0]);
}

const shown = (body, others?) => probe(body, others).map(showTerm).join(" ");

test.each([
  ["alias B.C\nprobe C.D", "B.C.D"],
  ["alias B.C, as: X\nprobe X", "B.C"],
  ["alias B.{C, D.E}\nprobe [C, E]", "[B.C, B.D.E]"],
  [
    "alias __MODULE__.{C}\nalias __MODULE__\nprobe [C, Main, __MODULE__.X]",
    "[A.Main.C, A.Main, A.Main.X]",
  ],
  ["require B.C, as: X\nprobe X", "B.C"],
  ["alias B.String\nprobe Elixir.String", "String"],
  ["defmodule Inner do\nend\nprobe Inner", "A.Main.Inner"],
  ["section do\nalias B.C\nend\nprobe C", "C"],
  ["@a [:x]\n@a @a ++ [:y, :z]\nprobe @a -- [:y]", "[:x, :z]"],
  ["probe ~w(a b)a ++ ~w(c)", '[:a, :b, "c"]'],
  ['probe ~S(a\\n#{b}) <> "\\u00e9\\t"', '"a\\\\n\\#{b}é\\t"'],
  ['probe """\n  one\n    two\n  """', '"one\\n  two\\n"'],
  ['@n 1\nprobe [:"a b", :"line_#{@n}", "q r": 1]', '[:"a b", :line_1, "q r": 1]'],
  ["probe [{:a, 1}, b: 1_000]", "[a: 1, b: 1000]"],
  ["probe [:a | [:b]]", "[:a, :b]"],
  ['probe Path.expand("../assets/a.ts", __DIR__)', '"/project/assets/a.ts"'],
  ['probe [Path.join("a/", "/b"), Path.join(["a", "..", "b/"])]', '["a/b", "a/../b"]'],
  ["probe names()\ndef names, do: [:a]", "[:a]"],
  ["if Mix.env() == :dev do\nprobe 1\nelse\nprobe 2\nend\nunless true, do: probe(3)", "1"],
  ['for {name, n} <- [a: 1, b: 2, c: 3], n != 2 do\nprobe :"#{name}_#{n}"\nend', ":a_1 :c_3"],
  ["probe for(n <- 1..3, do: n * 2)", "[2, 4, 6]"],
  ["case {:ok, 2} do\n{:ok, n} when n > 5 -> probe :big\n{:ok, n} -> probe n\nend", "2"],
  ["cond do\nnil -> probe 1\ntrue -> probe 2\nend", "2"],
  [
    "{a, rest} = Keyword.pop([a: 1, b: 2], :a)\nprobe {a, rest, rest[:b], rest[:c] || 9}",
    "{1, [b: 2], 2, 9}",
  ],
  ['probe [:a, :b] |> Enum.map(&Atom.to_string/1) |> Enum.reject(&(&1 == "a"))', '["b"]'],
  ["probe Module.concat(__MODULE__, Version)", "A.Main.Version"],
])("%j gives %s", (body, expected) => expect(shown(body)).toBe(expected));

test("a function of another module sees attributes as they were at its definition", () => {
  expect(
    shown("probe B.values()", "defmodule B do\n@v [:a]\ndef values, do: @v\n@v [:b]\nend"),
  ).toBe("[:a]");
});

test("an enum's values/0 is known, without its labels", () => {
  expect(
    shown("probe B.values()", 'defmodule B do\nuse Ash.Type.Enum, values: [:a, b: "B"]\nend'),
  ).toBe("[:a, :b]");
});

test("inside expr, names stay fields and only attributes and pins fold", () => {
  expect(shown("@max 3\nn = 1\nprobe expr(n + 1 > @max and a.b == ^n)")).toBe(
    "expr((((n + 1) > 3) and (a.b == ^1)))",
  );
});

describe("macros", () => {
  const macros = `defmodule B do
    alias Deep.Thing
    defmacro __using__(which) when is_atom(which), do: apply(__MODULE__, which, [])
    defmacro __using__(opts) do
      quote bind_quoted: [opts: opts] do
        for name <- opts[:names], do: probe({name, __MODULE__, Thing})
      end
    end
    def short, do: quote(do: probe(:short))
    defmacro twice(value, opts \\\\ []), do: quote(do: probe([unquote(value), unquote_splicing(opts)]))
  end`;

  test.each([
    ["use B, names: [:a]", "{:a, A.Main, Deep.Thing}"],
    ["use B, :short", ":short"],
    ["import B\ntwice 1\ntwice 1, a: 2", "[1] [1, a: 2]"],
    ["require B\nB.twice(1)", "[1]"],
  ])("%j", (body, expected) => expect(shown(body, macros)).toBe(expected));
});

describe("what cannot be known", () => {
  test("an unknown tail keeps the known items of a list", () => {
    expect(shown("probe [:a] ++ Other.more()")).toBe("[:a, Other.more]");
  });

  test("an undecidable branch is a gap, and neither side runs", () => {
    const { project } = openWorkspace({
      "lib/a.ex": 'defmodule A do\nif System.get_env("X") do\nprobe 1\nend\nend',
    });
    expect(project.module("A").expansion).toMatchObject({
      body: [],
      gaps: [{ reason: expect.stringContaining("System.get_env/1") }],
    });
  });

  test.each([
    ["a constant that doubles", `@a [1]\n${"@a [@a, @a]\n".repeat(60)}probe @a`],
    ["a list that doubles", `@a [1]\n${"@a @a ++ @a\n".repeat(60)}probe @a`],
    ["a string that doubles", `@a "x"\n${"@a @a <> @a\n".repeat(60)}probe @a`],
    ["endless recursion", "probe f(1)\ndef f(x), do: [f(x), f(x)]"],
    ["a huge range", "probe Enum.to_list(1..1_000_000_000)"],
  ])("%s ends in an unknown", (_, body) => expect(shown(body)).toContain("…"));

  test("modules that need each other end", () => {
    expect(
      shown(
        "@a B.b()\ndef a, do: @a\nprobe @a",
        "defmodule B do\n@b A.Main.a()\ndef b, do: @b\nend",
      ),
    ).toBe("A.Main.a");
  });

  test("wrappers that use each other end", () => {
    const wrapper = (own, other) =>
      `defmodule ${own} do\ndefmacro __using__(_), do: quote(do: use(${other}))\nend\n`;
    const { project } = openWorkspace({
      "lib/a.ex": `${wrapper("X", "Y")}${wrapper("Y", "X")}defmodule A do\nuse X\nend`,
    });
    expect(project.module("A").expansion.gaps).toMatchObject([
      { reason: expect.stringContaining("without end") },
    ]);
  });
});
