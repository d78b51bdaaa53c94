import { byName, groupBy } from "../../collections";
import type { Given } from "../../dsl/binding";
import { encloses, type Span } from "../../elixir/span";
import { entriesOf, isFullyKnown, keyword, sameValue, textOf, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import { clashesAmong, repeatsAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { removeFix } from "../support/fixes";
import { statementsIn, type DslStatement, isOptionOf } from "../support/statements";
import { code, otherIsHere } from "../support/wording";
import { typedValuesIn } from "../values/typed-values";

/**
 * The option that identifies an entity, by package and entity. `duplicate-name` reports the repeats
 * that stop the build.
 */
const KEYS: Partial<Record<string, Partial<Record<string, string>>>> = {
  ash: {
    argument: "name",
    custom_input: "name",
    identity: "name",
    metadata: "name",
    pipeline: "name",
  },
  ash_postgres: {
    check_constraint: "name",
    index: "name",
    reference: "relationship",
    statement: "name",
  },
};

interface NamedEntry {
  key: string;
  noun: string;
  name: string;
  at: Span;
}

const repeats = (all: NamedEntry[]): Problem[] =>
  repeatsAmong(all, ({ key }) => key).map(({ first, later }) => ({
    at: later.at,
    message: `Another ${later.noun} is already named ${code(later.name)}, and only one of them counts.`,
    related: otherIsHere(first.at),
  }));

function repeatedEntities(statements: readonly DslStatement[]): Problem[] {
  // An entity clashes with the others in its enclosing entity, or else in any part of its section.
  const scopeOf = ({ section, outer }: DslStatement) =>
    outer?.block.parameters ? statements.indexOf(outer) : section;
  const keyed: NamedEntry[] = [];
  for (const described of statements) {
    const { block, statement } = described;
    const option = KEYS[block.app]?.[block.name];
    const value = option ? byName(statement.given, option)?.value : undefined;
    const name = textOf(value);
    if (!value || !name) continue;
    const noun = block.name.replace("_", " ");
    keyed.push({ key: `${scopeOf(described)} ${noun} ${name}`, noun, name, at: value.at });
  }
  return repeats(keyed);
}

function repeatedMembers(project: Project, module: string): Problem[] {
  return typedValuesIn(project, module).flatMap(({ builtIn, constraints }) => {
    if (!constraints) return [];
    const [option, noun] = builtIn === "union" ? ["types", "member"] : ["fields", "field"];
    const members = builtIn ? entriesOf(keyword(constraints, option)) : [];
    return [
      ...repeats(members.map(({ key: { name, at } }) => ({ key: name, noun, name, at }))),
      ...repeatedKeys(constraints, constraints.at),
    ];
  });
}

/** Ash reads these keyword lists with `Keyword.get`, so only the first entry of a key counts. */
function repeatedKeys(list: Term | undefined, own: Span): Problem[] {
  const keys = entriesOf(list).flatMap(({ key }) => (encloses(own, key.at) ? key : []));
  return repeatsAmong(keys, ({ name }) => name).map(({ first, later }) => ({
    at: later.at,
    message: `${code(later.name)} is given twice, and only one of them counts.`,
    related: otherIsHere(first.at),
  }));
}

/**
 * Reports options that are set twice. A repeated line in an entity stops the build, so
 * `malformed-statement` reports that.
 */
function repeatedOptions(statements: readonly DslStatement[], own: Span): Problem[] {
  // The parts of a section add up, whereas each entity stands alone.
  const scopes = groupBy(statements, ({ statement, block }) =>
    block.parameters ? statement : block,
  );
  const clashes: Given[][] = [];
  for (const parts of scopes.values()) {
    const options: Given[] = [];
    for (const { statement, block } of parts)
      for (const given of statement.given) {
        const mayRepeat = !block.parameters || given.form === "keyword";
        // A module may override what its wrapper sets.
        if (mayRepeat && isOptionOf(block, given) && encloses(own, given.key.at))
          options.push(given);
      }
    clashes.push(...clashesAmong(options, ({ name }) => name));
  }
  return clashes.flatMap((group) => {
    const last = group.at(-1);
    return group.flatMap(({ name, key, value }) => {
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
