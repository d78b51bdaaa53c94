import { byName } from "../../collections";
import { mayDefine } from "../../elixir/expand";
import { atomOf, entriesOf, keyword, type Term } from "../../elixir/term";
import { queryForBy, transient } from "../../memo";
import { findUse } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { builtInName, type BuiltIn } from "../../model/type-ref";
import type { Problem } from "../rule";
import { settingsIn } from "../support/statements";

/** A type as it is written, with its constraints. */
export interface TypedValue {
  type: Term;
  constraints: Term | undefined;
  /** Set when the type is one of Ash's own. */
  builtIn: BuiltIn | "array" | undefined;
  /** Ash initialises the type as it compiles, and so refuses wrong constraints then. */
  isInitialised: boolean;
  /** More constraints may come from elsewhere, as they do where a NewType is used. */
  isPartial: boolean;
  /** The type is that of an attribute, or of the items of an array attribute. */
  isOfAttribute?: boolean;
}

const INITIALISED = /^(attribute|argument|calculate|metadata|action)$/;

function withInner(project: Project, outer: Omit<TypedValue, "builtIn">): TypedValue[] {
  const { type, constraints } = outer;
  const [tag, item] = type.kind === "tuple" && type.items.length === 2 ? type.items : [];
  if (item && atomOf(tag)?.name === "array") {
    const inner = { ...outer, type: item, constraints: keyword(constraints, "items") };
    return [{ builtIn: "array", ...outer }, ...withInner(project, inner)];
  }
  const read = project.readType(type, undefined, type.at);
  const builtIn = read.kind === "named" ? builtInName(read.module) : undefined;
  const members = builtIn
    ? keyword(constraints, builtIn === "union" ? "types" : "fields")
    : undefined;
  const inner = entriesOf(members).flatMap(({ value }) => {
    const [member, isLazy] = [keyword(value, "type"), keyword(value, "init?")];
    if (!member) return [];
    return withInner(project, {
      type: member,
      constraints: keyword(value, "constraints"),
      isInitialised: outer.isInitialised && !isLazy,
      isPartial: false,
    });
  });
  return [{ builtIn, ...outer }, ...inner];
}

function subtypeOf(project: Project, module: string): TypedValue[] {
  const source = project.module(module);
  const options = source && findUse(source, "Ash.Type.NewType")?.options;
  const type = keyword(options, "subtype_of");
  if (!source || !type) return [];
  const hasOwn = mayDefine(source.expansion, "constraints");
  const constraints = hasOwn ? undefined : keyword(options, "constraints");
  const isInitialised = !keyword(options, "lazy_init?");
  return withInner(project, { type, constraints, isInitialised, isPartial: true });
}

/** Each type that a resource, domain or NewType writes, with the types of its items and members. */
export const typedValuesIn = queryForBy((project: Project, module): TypedValue[] => {
  const dsl = project.dsl(module);
  if (!dsl) return project.packages.hasKnownAsh() ? subtypeOf(project, module) : [];
  return settingsIn(dsl)
    .filter(({ option }) => option.meaning?.kind === "type")
    .flatMap(({ statement, block, value }) =>
      withInner(project, {
        type: value,
        constraints: byName(statement.given, "constraints")?.value,
        isOfAttribute: block.name === "attribute",
        isInitialised: block.app === "ash" && INITIALISED.test(block.name),
        isPartial:
          statement.gaps.length > 0 || (!!statement.inline && statement.inline.kind !== "list"),
      }),
    );
}, transient);

/** Checks each type that a module writes. A fault in a type that Ash does not initialise is only a warning. */
export function checkTypedValues(
  project: Project,
  module: string,
  check: (project: Project, typed: TypedValue) => Problem[],
): Problem[] {
  return typedValuesIn(project, module).flatMap((typed) =>
    check(project, typed).map((problem): Problem =>
      typed.isInitialised ? problem : { ...problem, severity: "warning" },
    ),
  );
}
