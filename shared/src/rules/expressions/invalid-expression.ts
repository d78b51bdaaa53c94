import { plural } from "../../collections";
import { INLINE_AGGREGATES, POSTGRES_FUNCTIONS } from "../../dsl/meanings/expressions";
import { encloses } from "../../elixir/span";
import {
  atomOf,
  isNil,
  itemsOf,
  keyword,
  moduleOf,
  type Symbolic,
  type Term,
} from "../../elixir/term";
import { findField } from "../../introspection/fields";
import { findUse } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import type { Problem, Rule } from "../rule";
import { unknownNameProblem } from "../support/did-you-mean";
import { replaceFix } from "../support/fixes";
import { settingsWithCodeIn, type Setting } from "../support/statements";
import { code, listOf } from "../support/wording";

const ARITIES = new Map(
  `ago/12 at/2 composite_type/23 contains/2 count_nils/1 date_add/23 datetime_add/23 error/2 exists/12
  from_now/12 get_path/2 has/2 if/23 ilike/2 intersects/2 is_distinct_from/2 is_nil/1
  is_not_distinct_from/2 length/1 like/2 now/0 parent/1 range_adjacent/2 range_contains/2 range_lower/1
  range_overlaps/2 range_upper/1 rem/2 round/12 start_of_day/12 string_downcase/1 string_ends_with/2
  string_join/12 string_length/1 string_position/2 string_split/123 string_starts_with/2 string_trim/1
  today/0 trigram_similarity/2 type/23`
    .split(/\s+/)
    .map((one) => one.split("/"))
    .map(([name = "", digits = ""]) => [name, Array.from(digits, Number)]),
);

/** The Elixir operators that an expression lacks, each with its replacement, or `""` if it has none. */
const OPERATORS = new Map(
  Object.entries({ "=": "==", "===": "==", "!==": "!=", "!": "not", "=~": "", "++": "", "--": "" }),
);

/** For some Elixir functions, the expression function that does the same. */
const COUNTERPARTS: Partial<Record<string, string>> = {
  "Date.utc_today": "today",
  "DateTime.utc_now": "now",
  "Enum.count": "length",
  "Enum.join": "string_join",
  "String.contains?": "contains",
  "String.downcase": "string_downcase",
  "String.length": "string_length",
  "String.split": "string_split",
  "String.trim": "string_trim",
};

/** The functions that only some data layers have, by the data layer that lacks them. */
const LACKING: Partial<Record<string, string[]>> = {
  "Ash.DataLayer.Ets": [...POSTGRES_FUNCTIONS, "fragment"],
  "Ash.DataLayer.Mnesia": [...POSTGRES_FUNCTIONS, "fragment"],
  "AshSqlite.DataLayer": POSTGRES_FUNCTIONS.filter((name) => !name.endsWith("like")),
};

/** An expression in these sections may run on the data layer of another resource. */
const ABOUT_OTHERS = ["relationships", "aggregates"];

function operatorProblems(project: Project, { name, args, at }: Symbolic): Problem[] {
  const [left, right] = args.map((arg) => (arg.kind === "atom" && arg.written) || arg.at);
  const meant = OPERATORS.get(name);
  if (meant !== undefined) {
    const fixes = () => {
      if (!meant || !left || !encloses(at, left) || (right && !encloses(at, right))) return [];
      const between = right
        ? { ...at, start: left.end, end: right.start }
        : { ...at, end: left.start };
      const text = right ? ` ${meant} ` : `${meant} `;
      const isPlain = sourceAt(project, between).trim() === name;
      return isPlain ? [replaceFix(between, text, `Change to ${code(meant)}`)] : [];
    };
    const hint = meant && ` Write ${code(meant)}.`;
    return [{ at, message: `An expression has no operator ${code(name)}.${hint}`, fixes }];
  }
  const isComparison = /^([=!<>]=|[<>])$/.test(name);
  const isWrittenNil = (arg: Term) => isNil(arg) && encloses(at, arg.at);
  if (!isComparison || !args.some(isWrittenNil)) return [];
  const fixes = () => {
    if (!/^[=!]=$/.test(name) || !left || !encloses(at, left) || !isNil(args[1])) return [];
    const test = `is_nil(${sourceAt(project, left)})`;
    return [replaceFix(at, name === "==" ? test : `not ${test}`)];
  };
  return [{ at, message: `A comparison with nil is never true. Use ${code("is_nil")}.`, fixes }];
}

function elixirCallProblems(project: Project, call: Symbolic, module: string): Problem[] {
  if (/^(Access|Kernel|Ash\.Expr)$/.test(module) || /^(expr|(or_)?where)$/.test(call.name))
    return [];
  const name = `${module}.${call.name}`;
  const [meant, at] = [COUNTERPARTS[name], { ...call.at, end: call.nameAt.end }];
  const advice = meant
    ? `Write ${code(meant)}.`
    : `Pin it with ${code("^")} to call it once, as the module compiles.`;
  return [
    {
      at: call.at,
      message: `An expression cannot call ${code(name)}, which is Elixir. ${advice}`,
      fixes: () => (meant && sourceAt(project, at) === name ? [replaceFix(at, meant)] : []),
    },
  ];
}

function fragmentProblems({ args: [sql, ...values], at }: Symbolic): Problem[] {
  if (!sql || !encloses(at, sql.at)) return [];
  if (sql.kind === "variable" || (sql.kind === "call" && /^(\^|<>)$/.test(sql.name))) {
    const message = "The SQL of a fragment has to be a literal string. Pass values with `?`.";
    return [{ at: sql.at, severity: "error", message }];
  }
  const slots =
    sql.kind === "string" ? (sql.value.match(/(?<!\\)\?/g)?.length ?? 0) : values.length;
  const message = `This fragment has ${plural(slots, "question mark")} and ${plural(values.length, "value")}.`;
  return slots === values.length ? [] : [{ at: sql.at, message }];
}

const UNITS = "year month week day hour minute second millisecond microsecond".split(" ");

function argumentProblems({ name, args }: Symbolic): Problem[] {
  const [second, unit] = [args[1], atomOf(args.at(-1))];
  if (/^(ago|from_now|date_add|datetime_add)$/.test(name) && unit && !UNITS.includes(unit.name)) {
    const units = UNITS.map((one) => ({ name: one }));
    return [unknownNameProblem(unit, units, `${code(unit.name)} is not a unit of time.`)];
  }
  const isOption =
    !second ||
    second.kind === "list" ||
    second.kind === "unknown" ||
    (second.kind === "call" && second.name === "^");
  if (isOption || name === "exists" || !INLINE_AGGREGATES.includes(name)) return [];
  const message = `${code(name)} takes a path and then options, such as ${code("field:")} or ${code("query: [filter: expr(…)]")}.`;
  return [{ at: second.at, message }];
}

/** Whether the project has, or may have, a custom expression with the given name. */
function isCustom(project: Project, name: string): boolean {
  return itemsOf(project.setting("ash", "custom_expressions")).some((item) => {
    const module = project.signature(moduleOf(item) ?? "");
    const options = module && findUse(module, "Ash.CustomExpression")?.options;
    return (atomOf(keyword(options, "name"))?.name ?? name) === name;
  });
}

function functionProblems(
  project: Project,
  call: Symbolic,
  dataLayer: string | undefined,
): Problem[] {
  const { name, args, nameAt: at } = call;
  if (name === "case") {
    const message = "An expression has `cond` and `if`, and no `case`.";
    return [{ at, severity: "error", message }];
  }
  const isSql = name !== "fragment" || args[0]?.kind === "string";
  if (dataLayer && isSql && LACKING[dataLayer]?.includes(name) && !isCustom(project, name))
    return [
      { at, message: `${code(name)} belongs to an SQL data layer, and ${dataLayer} lacks it.` },
    ];
  if (name === "fragment") return fragmentProblems(call);
  const ofArguments = argumentProblems(call);
  if (ofArguments.length > 0) return isCustom(project, name) ? [] : ofArguments;
  const arities = ARITIES.get(name);
  if (!arities || arities.includes(args.length) || isCustom(project, name)) return [];
  // A newer Ash may take a further argument.
  if (args.length > Math.max(...arities) && !project.packages.isKnownVersion("ash")) return [];
  const counts = listOf(arities.map(String), "or");
  return [{ at, message: `${code(name)} takes ${counts} argument${counts === "1" ? "" : "s"}.` }];
}

function problemsIn(project: Project, module: string, { section, value }: Setting): Problem[] {
  const found: Problem[] = [];
  const visit = (term: Term, expression: Symbolic | undefined) => {
    if ("items" in term) for (const item of term.items) visit(item, expression);
    // A term from outside the `expr`, such as the value of a module attribute, is plain Elixir.
    const inside = expression && encloses(expression.at, term.at) ? expression : undefined;
    if (inside && term.kind === "function" && term.clauses[0]?.at.start !== term.at.start)
      report(inside, [
        { at: term.at, severity: "error", message: "An expression cannot hold a `fn`." },
      ]);
    if (term.kind !== "call" || term.name === "lazy" || term.name.startsWith("sigil_")) return;
    if (inside && term.name !== "^") report(inside, ofCall(term));
    const inner = term.name === "expr" ? term : term.name === "^" ? undefined : inside;
    for (const arg of term.args) visit(arg, inner);
  };
  const ofCall = (call: Symbolic): Problem[] => {
    const { name, receiver } = call;
    if (receiver)
      return receiver.kind === "module" ? elixirCallProblems(project, call, receiver.name) : [];
    if (!/^\w/.test(name)) return operatorProblems(project, call);
    const resource = project.resource(module);
    // A calculation with arguments is called like a function.
    if (findField(resource, name)?.kind === "calculation") return [];
    const dataLayer = ABOUT_OTHERS.includes(section) ? undefined : resource?.dataLayer;
    return functionProblems(project, call, dataLayer);
  };
  const report = (expression: Symbolic, problems: Problem[]) => {
    // The argument of `unquote` is plain Elixir too, though it is written inside the `expr`.
    if (problems.length > 0 && !sourceAt(project, expression.at).includes("unquote"))
      found.push(...problems);
  };
  visit(value, undefined);
  return found;
}

export const invalidExpression: Rule = {
  code: "invalid-expression",
  severity: "warning",
  documentation: `An \`expr\` holds what Ash cannot evaluate: \`=\` or another of Elixir's own operators, a call to an Elixir function, a
function with the wrong number of arguments or of another data layer, or a comparison with nil. \`case\`, \`fn\` and a
fragment whose SQL is not literal are errors.`,
  example: {
    resource: `actions do\n  defaults [:read]\n\n  read :first do\n    filter expr(id = 1)\n  end\nend`,
  },

  module: (name, project) =>
    settingsWithCodeIn(project.dsl(name)).flatMap((setting) =>
      setting.value.kind === "call" || "items" in setting.value
        ? problemsIn(project, name, setting)
        : [],
    ),
};
