import { expect, test, vi } from "vitest";
import { compareClients } from "./compare";
import { declarationsIn } from "./declarations";
import { SectionReader, sectionsOf } from "./sections";

test("a file is cut before each export, but not inside a comment or a template", () => {
  const sections = [
    '// A header with a ` in it.\nimport { z } from "zod";',
    'export type A = "/*";\n/**\nexport type NotOne = 1;\n*/',
    "export const b = `\nexport type NorThis = 1;`;\ntype Own = 1;",
    "export type C = 3;\n",
  ];
  expect(sectionsOf(sections.join("\n"))).toEqual(sections);
});

test("a comparison parses neither what is alike on both sides, nor what it has parsed before", () => {
  const parse = vi.fn(declarationsIn);
  const reader = new SectionReader(parse);
  const client = (b, c) => [`export type A = 1;\nexport type B = ${b};\nexport type C = ${c};`];
  const certain = { complete: true, known: true };
  const compare = (generated) =>
    compareClients(
      {
        root: "/app",
        onDisk: client("'b'", "3"),
        generated,
        compared: ["A", "B", "C"].map((name) => [name, certain]),
        complete: true,
        namesOnly: false,
      },
      reader,
      vi.fn(),
    ).changed;

  expect(compare(client('"b"', "4"))).toEqual(["C"]);
  expect(parse).toHaveBeenCalledTimes(4);
  parse.mockClear();
  expect(compare(client('"b"', "5"))).toEqual(["C"]);
  expect(parse.mock.calls).toEqual([["export type C = 5;"]]);
});
