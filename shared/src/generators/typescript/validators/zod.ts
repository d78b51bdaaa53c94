import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import type { Scalar } from "../../../api/index";
import { brackets, callArguments, literal, objectValue, other, word, type Code } from "../syntax";
import type { Writer } from "../writer";
import { memberProperty } from "./members";
import type { ConstraintCheck, Schema, SchemaMember, Spelling } from "./schema";

const { conditionalGroup, hardline, indent } = builders;

/** `z.string().min(1)` is the root `z` and two calls. */
interface Chain {
  root: string;
  calls: [string, ...Code[]][];
  /** Prettier always breaks a chain of more than two calls that has a complex argument. */
  hasComplexArgument?: boolean;
}

const z = (method: string, ...args: Code[]): Chain => ({ root: "z", calls: [[method, ...args]] });
const then = (chain: Chain, method: string, ...args: Code[]): Chain => ({
  ...chain,
  calls: [...chain.calls, [method, ...args]],
});

function laidOut({ root, calls, hasComplexArgument }: Chain): Code {
  const links = calls.map(([method, ...args]): Doc => [".", method, callArguments(args)]);
  const merged = root === "z" ? 0 : 1;
  if (calls.length <= 1 + merged) return other([root, links]);
  const expanded = [
    root,
    links.slice(0, merged),
    indent(links.slice(merged).map((link) => [hardline, link])),
  ];
  const mustBreak =
    (hasComplexArgument && calls.length > 2) || links.slice(0, -1).some(utils.willBreak);
  return other(mustBreak ? expanded : conditionalGroup([[root, links], expanded]));
}

const TIME = then(z("string"), "time");
const SCALARS: Partial<Record<Scalar, Chain>> = {
  boolean: z("boolean"),
  integer: then(z("number"), "int"),
  float: z("number"),
  uuid: z("uuid"),
  uuid_v7: z("uuid"),
  date: z("iso.date"),
  time: TIME,
  time_usec: TIME,
  datetime: z("iso.datetime"),
  utc_datetime: z("iso.datetime"),
  utc_datetime_usec: z("iso.datetime"),
  naive_datetime: z("iso.datetime"),
  duration: z("iso.duration"),
  function: z("function"),
};

const METHODS: Record<ConstraintCheck["constraint"], string> = {
  min_length: "min",
  max_length: "max",
  match: "regex",
  min: "min",
  max: "max",
  greater_than: "gt",
  less_than: "lt",
};

function checked(start: Chain, checks: ConstraintCheck[]): Chain {
  return {
    ...checks.reduce(
      (chain, { constraint, value }) => then(chain, METHODS[constraint], word(value)),
      start,
    ),
    hasComplexArgument: checks.some(
      ({ constraint, value }) => constraint === "match" && value.length > 7,
    ),
  };
}

function memberChain(w: Writer, { schema, nullable, optional }: SchemaMember): Chain {
  const chain = nullable ? then(chainOf(w, schema), "nullable") : chainOf(w, schema);
  return optional ? then(chain, "optional") : chain;
}

function chainOf(w: Writer, schema: Schema): Chain {
  const inner = (part: Schema) => laidOut(chainOf(w, part));
  switch (schema.kind) {
    case "any":
      return z("any");
    case "record":
      return z("record", laidOut(z("string")), laidOut(z("any")));
    case "written":
      return { root: schema.code, calls: [] };
    case "lazy":
      return z("lazy", word(`(): z.ZodType => ${schema.name}`));
    case "scalar":
      return checked(SCALARS[schema.scalar] ?? z("string"), schema.checks);
    case "enum":
      return z("enum", brackets(schema.values.map(literal)));
    case "array":
      return checked(z("array", inner(schema.item)), schema.checks);
    case "object": {
      const properties = schema.members.map((member) =>
        memberProperty(w, "zod", member, laidOut(memberChain(w, member))),
      );
      return {
        ...z("object", objectValue(properties, schema.isExpanded)),
        hasComplexArgument: properties.length > 0,
      };
    }
    case "union":
      return { ...z("union", brackets(schema.arms.map(inner))), hasComplexArgument: true };
  }
}

export const zod: Spelling = {
  imported: "{ z }",
  codeOf: (w, schema) => laidOut(chainOf(w, schema)),
};
