import { valibotScalar, type Scalar } from "../../../api/index";
import { brackets, callArguments, literal, objectValue, other, word, type Code } from "../syntax";
import type { Writer } from "../writer";
import { memberProperty } from "./members";
import type { ConstraintCheck, Schema, SchemaMember, Spelling } from "./schema";

const v = (name: string, ...args: Code[]): Code => other([`v.${name}`, callArguments(args)]);

/** A schema, and then the actions that narrow it. */
type Pipe = [schema: string, ...actions: string[]];

const SCALARS: Partial<Record<Scalar, Pipe>> = {
  boolean: ["boolean"],
  integer: ["number", "integer"],
  float: ["number"],
  uuid: ["string", "uuid"],
  uuid_v7: ["string", "uuid"],
  date: ["string", "isoDate"],
  time: ["string", "isoTimeSecond"],
  datetime: ["string", "isoDateTime"],
  naive_datetime: ["string", "isoDateTime"],
  utc_datetime: ["string", "isoTimestamp"],
  utc_datetime_usec: ["string", "isoTimestamp"],
  function: ["function"],
};

const ACTIONS: Record<ConstraintCheck["constraint"], string> = {
  min_length: "minLength",
  max_length: "maxLength",
  match: "regex",
  min: "minValue",
  max: "maxValue",
  greater_than: "gtValue",
  less_than: "ltValue",
};

function piped(steps: [Code, ...Code[]], checks: ConstraintCheck[]): Code {
  const all = [
    ...steps,
    ...checks.map(({ constraint, value }) => v(ACTIONS[constraint], word(value))),
  ];
  return all.length > 1 ? v("pipe", ...all) : steps[0];
}

function memberCode(w: Writer, { schema, nullable, optional }: SchemaMember): Code {
  const code = nullable ? v("nullable", codeOf(w, schema)) : codeOf(w, schema);
  return optional ? v("optional", code) : code;
}

function codeOf(w: Writer, schema: Schema): Code {
  switch (schema.kind) {
    case "any":
      return v("any");
    case "record":
      return v("record", v("string"), v("any"));
    case "written":
      return word(schema.code);
    case "lazy":
      return v("lazy", word(`(): v.GenericSchema => ${schema.name}`));
    case "scalar": {
      const scalar = valibotScalar(w.project, schema.scalar);
      const [base, ...actions] = SCALARS[scalar] ?? ["string"];
      return piped([v(base), ...actions.map((action) => v(action))], schema.checks);
    }
    case "enum":
      return v("picklist", brackets(schema.values.map(literal)));
    case "array":
      return piped([v("array", codeOf(w, schema.item))], schema.checks);
    case "object": {
      const properties = schema.members.map((member) =>
        memberProperty(w, "valibot", member, memberCode(w, member)),
      );
      return v("object", objectValue(properties, schema.isExpanded));
    }
    case "union":
      return v("union", brackets(schema.arms.map((arm) => codeOf(w, arm))));
  }
}

export const valibot: Spelling = { imported: "* as v", codeOf };
