import { byName } from "../../collections";
import { moduleOf, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import type { Problem, Rule } from "../rule";
import { replaceFix } from "../support/fixes";
import { settingsWithCodeIn } from "../support/statements";
import { code } from "../support/wording";

const VARYING =
  /^((Naive)?DateTime\.utc_now|Time\.utc_now|Date\.utc_today|(Ash|Ecto)\.UUID(v7)?\.generate)$/;

function problemsOf(project: Project, value: Term | undefined): Problem[] {
  if (value?.kind !== "call" || value.args.length > 0) return [];
  const { at } = value;
  const name = `${moduleOf(value.receiver)}.${value.name}`;
  if (!VARYING.test(name)) return [];
  const capture = `&${name}/0`;
  return [
    {
      at,
      message: `${code(name)} is called once, as the module compiles. Write ${code(capture)} to call it each time.`,
      fixes: () => (sourceAt(project, at) === `${name}()` ? [replaceFix(at, capture)] : []),
    },
  ];
}

export const frozenValue: Rule = {
  code: "frozen-value",
  severity: "warning",
  documentation: `A default or a \`set_attribute\` calls for the current time or a new UUID, instead of capturing the function. Every
record gets the value from when the module was compiled.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :seen_at, :utc_datetime, default: DateTime.utc_now()\nend`,
  },

  module: (name, project) =>
    settingsWithCodeIn(project.dsl(name)).flatMap(({ option, value, builtIns }) => {
      if (/^(update_)?default$/.test(option.name)) return problemsOf(project, value);
      return builtIns
        .filter(({ call }) => /^set_(new_)?attribute$/.test(call.name))
        .flatMap(({ given }) => problemsOf(project, byName(given, "value")?.value));
    }),
};
