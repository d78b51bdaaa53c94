import { byName } from "../../collections";
import type { Given } from "../../dsl/binding";
import { encloses, type Span } from "../../elixir/span";
import { entriesOf, isFullyKnown, keyword, sameValue, textOf, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import { againstFirst, clashesAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { removeFix } from "../support/did-you-mean";
import { optionsGiven, statementsIn, type Located } from "../support/statements";
import { code } from "../support/wording";
import { typedValuesIn } from "../values/typed-values";

/** The entities that are told apart by an option, as `app entity`. `duplicate-name` has those that stop the build. */
const KEYS: Partial<Record<string, string>> = {
  "ash argument": "name",
  "ash custom_input": "name",
  "ash identity": "name",
  "ash metadata": "name",
  "ash pipeline": "name",
  "ash_postgres check_constraint": "name",
  "ash_postgres index": "name",
  "ash_postgres reference": "relationship",
  "ash_postgres statement": "name",
};

interface Keyed {
  key: string;
  noun: string;
  name: string;
  at: Span;
}

const repeats = (all: Keyed[]): Problem[] =>
  againstFirst(clashesAmong(all, ({ key }) => key)).map(({ first, later }) => ({
    at: later.at,
    message: `Another ${later.noun} is already named ${code(later.name)}, and only one of them counts.`,
    related: [{ at: first.at, message: "The other is here." }],
  }));

function repeatedEntities(statements: readonly Located[]): Problem[] {
  // Entities clash within their entity, or else within all the parts of their section.
  const scopeOf = ({ section, outer }: Located) =>
    outer?.block.parameters ? statements.indexOf(outer) : section;
  return repeats(
    statements.flatMap((located) => {
      const { block, statement } = located;
      const option = KEYS[`${block.app} ${block.name}`];
      const value = option ? byName(statement.given, option)?.value : undefined;
      const name = textOf(value);
      if (!value || !name) return [];
      const noun = block.name.replace("_", " ");
      return { key: `${scopeOf(located)} ${noun} ${name}`, noun, name, at: value.at };
    }),
  );
}

function repeatedMembers(project: Project, module: string): Problem[] {
  return typedValuesIn(project, module).flatMap(({ builtIn, constraints }) => {
    const [option, noun] = builtIn === "union" ? ["types", "member"] : ["fields", "field"];
    const members = builtIn ? entriesOf(keyword(constraints, option)) : [];
    return [
      ...repeats(members.map(({ key: { name, at } }) => ({ key: name, noun, name, at }))),
      ...(constraints ? repeatedKeys(constraints, constraints.at) : []),
    ];
  });
}

/** A keyword list that Ash reads with `Keyword.get`, so that the first entry counts. */
function repeatedKeys(list: Term | undefined, own: Span): Problem[] {
  const keys = entriesOf(list).flatMap(({ key }) => (encloses(own, key.at) ? key : []));
  return againstFirst(clashesAmong(keys, ({ name }) => name)).map(({ first, later }) => ({
    at: later.at,
    message: `${code(later.name)} is given twice, and only one of them counts.`,
    related: [{ at: first.at, message: "The other is here." }],
  }));
}

/** In an entity, a second line stops the build, which `malformed-statement` reports. */
function repeatedOptions(statements: readonly Located[], own: Span): Problem[] {
  const all = statements.flatMap((located, index) => {
    const { block, section } = located;
    const scope = block.parameters ? index : `${section} ${block.name}`;
    // A module may override what its wrapper sets.
    return optionsGiven(located)
      .filter(({ form, key }) => (!block.parameters || form === "keyword") && encloses(own, key.at))
      .map((given): [string, Given] => [`${scope} ${given.name}`, given]);
  });
  return clashesAmong(all, ([key]) => key).flatMap((group) => {
    const [, last] = group.at(-1) ?? [];
    return group.flatMap(([, { name, key, value }]) => {
      if (!last || key.at.start === last.key.at.start) return [];
      const isSame = isFullyKnown(value) && sameValue(value, last.value);
      return {
        at: key.at,
        severity: isSame ? ("information" as const) : undefined,
        message: `${code(name)} is set again further on, and only the last value counts.`,
        related: [{ at: last.key.at, message: "It is set again here." }],
        fixes: () => [removeFix(`the earlier ${code(name)}`, key.at)],
      };
    });
  });
}

export const repeatedDeclaration: Rule = {
  code: "repeated-declaration",
  severity: "warning",
  documentation: `Something is declared twice, and Ash silently uses one: an option of a section, a keyword, a constraint, an argument, an identity,
metadata, a pipeline, a member of a type, or a named index, statement, reference or check constraint.`,
  example: { resource: `actions do\n  defaults [:read]\n  defaults [:read, :destroy]\nend` },

  module(name, project) {
    const dsl = project.dsl(name);
    const statements = statementsIn(dsl);
    return [
      ...repeatedEntities(statements),
      ...repeatedMembers(project, name),
      ...(dsl ? repeatedOptions(statements, dsl.module.at) : []),
      ...(dsl ? repeatedKeys(dsl.useOptions[0], dsl.module.useAt) : []),
    ];
  },
};
