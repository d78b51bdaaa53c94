import { expect, test } from "vitest";
import { itemApp } from "../../../test/support/item-app";
import { typeSource } from "./type-ref";

test("a chain of `:auto` calculations that each use the one before twice is inferred once a link", () => {
  const links = Array.from(
    { length: 60 },
    (_, index) => `calculate :c${index + 1}, :auto, expr(c${index} + c${index})`,
  );
  const { project } = itemApp({
    resource: `calculations do\ncalculate :c0, :auto, expr(1)\n${links.join("\n")}\nend`,
  });
  const last = project.resource("App.Item").fields.find(({ name }) => name === "c60");
  expect(typeSource(last.type)).toBe(":integer");
});
