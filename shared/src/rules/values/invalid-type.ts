import { fits } from "../../dsl/option-types";
import { mayDefine } from "../../elixir/expand";
import { underscore } from "../../elixir/inflection";
import {
  atom,
  entriesOf,
  isKnown,
  isNil,
  itemsOf,
  keyword,
  keywordList,
  showTerm,
  tuple,
  type Term,
} from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findUse, topLevelGaps, type ExpandedModule } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { isBuiltIn } from "../../model/type-ref";
import type { Problem, Rule } from "../rule";
import { useOptionFix } from "../structure/fixes/declare";
import { replaceValueFix } from "../support/fixes";
import { code } from "../support/wording";
import { misfitProblems } from "./misfits";
import { checkTypedValues, type TypedValue } from "./typed-values";

/** Elixir modules that are easily mistaken for types of Ash, such as `String` for `:string`. */
const ELIXIR_MODULES =
  /^(Atom|Boolean|Date|DateTime|Decimal|Float|Integer|Keyword|List|Map|NaiveDateTime|String|Time)$/;

function elixirModuleProblem(project: Project, type: Term & { kind: "module" }): Problem {
  const short = underscore(type.name.replace("DateTime", "Datetime"));
  return {
    at: type.at,
    message: `${type.name} is a module of Elixir, and not a type of Ash.`,
    fixes: () => (isBuiltIn(short) ? [replaceValueFix(project, type, atom(short, type.at))] : []),
  };
}

function meantBy(type: Term): Term | undefined {
  if (type.kind === "string") return isBuiltIn(type.value) ? atom(type.value, type.at) : undefined;
  const [item, more] = type.kind === "list" ? type.items : [];
  return item && !more && fits("atom", item)
    ? tuple([atom("array", type.at), item], type.at)
    : undefined;
}

function moduleProblems(
  project: Project,
  { name, at }: Term & { kind: "module" },
  isOfAttribute = false,
): Problem[] {
  const resource = project.resource(name);
  if (resource) {
    // A newer Ash may accept any resource as the type of an unstored value, such as an argument.
    const isKnown = project.packages.isKnownVersion("ash");
    if (resource.embedded || !(isKnown || isOfAttribute)) return [];
    if (!isComplete(project, resource) || project.typeDefinition(name)?.form !== "plain") return [];
    const isStored = resource.dataLayer !== undefined || resource.domain !== undefined;
    return [
      {
        at,
        severity: isKnown ? undefined : "warning",
        message: `${name} is not embedded, so it is not a type. Use ${code(":struct")} with ${code("instance_of")}, or a relationship.`,
        fixes: () => (isStored ? [] : [useOptionFix(resource, "data_layer", ":embedded")]),
      },
    ];
  }
  const source = project.signature(name);
  if (!source || topLevelGaps(source).length > 0 || mayDefine(source.expansion, "ash_type?"))
    return [];
  const mayBeType = source.expansion.uses.some(
    ({ module, expanded }) => !expanded && !/^Ash\.(Domain$|Resource\.|Policy\.)/.test(module),
  );
  const message = `${name} is not a type: it does not use Ash.Type, Ash.Type.Enum, Ash.Type.NewType or Ash.TypedStruct.`;
  return mayBeType ? [] : [{ at, message }];
}

function typeProblems(project: Project, { type, builtIn, isOfAttribute }: TypedValue): Problem[] {
  if (builtIn) return [];
  if (type.kind === "module" && ELIXIR_MODULES.test(type.name))
    return [elixirModuleProblem(project, type)];
  if (type.kind === "module") return moduleProblems(project, type, isOfAttribute);
  // `unknown-word` reports a wrong short name or tag.
  if (fits("module", type)) return [];
  const meant = meantBy(type);
  return [
    {
      at: type.at,
      message: `${code(showTerm(type))} is not a type. A type is a short name, a module or ${code("{:array, type}")}.`,
      fixes: () => [meant && replaceValueFix(project, type, meant)],
    },
  ];
}

const ENUM_VALUES = "list(atom | String.t | {atom | String.t, String.t | keyword})";

function enumProblems(project: Project, source: ExpandedModule): Problem[] {
  const use = findUse(source, "Ash.Type.Enum");
  if (!use) return [];
  const { options, at } = use;
  const values = keyword(options, "values");
  if (!values) {
    const isBare =
      options.kind === "list" && itemsOf(options).length > 0 && !fits("keyword", options);
    return [
      {
        at,
        message: `An enum needs the option ${code("values")}.`,
        fixes: () =>
          isBare ? [replaceValueFix(project, options, keywordList({ values: options }, at))] : [],
      },
    ];
  }
  const details = itemsOf(values)
    .flatMap((value) => (value.kind === "tuple" ? entriesOf(value.items[1]) : []))
    .filter(({ key }) => key.name !== "description" && key.name !== "label")
    .filter(() => project.packages.isKnownVersion("ash"))
    .map(({ key }) => ({
      at: key.at,
      message: `A value of an enum has a \`description\` and a \`label\`, and no ${code(key.name)}.`,
    }));
  return [...misfitProblems(project, { name: "values", type: ENUM_VALUES }, values), ...details];
}

function newTypeProblems(project: Project, source: ExpandedModule): Problem[] {
  const use = findUse(source, "Ash.Type.NewType");
  if (!use || !isKnown(use.options)) return [];
  const constraints = keyword(use.options, "constraints");
  // A misspelt `subtype_of` has a finding of its own.
  const hasStrayOption = entriesOf(use.options).some(
    ({ key }) => !["constraints", "lazy_init?"].includes(key.name),
  );
  if (isNil(keyword(use.options, "subtype_of")) && !hasStrayOption)
    return [{ at: use.at, message: `A NewType needs the option ${code("subtype_of")}.` }];
  return constraints
    ? misfitProblems(project, { name: "constraints", type: "keyword" }, constraints)
    : [];
}

export const invalidType: Rule = {
  code: "invalid-type",
  severity: "error",
  documentation: `What stands in the place of a type is none: a list, a string, a resource that is not embedded, or a module that uses
none of Ash's type modules. Or an enum lacks its \`values\`, or a NewType its \`subtype_of\`.`,
  example: { resource: `attributes do\n  uuid_primary_key :id\n  attribute :tags, [:string]\nend` },

  module(name, project) {
    const ofTypes = checkTypedValues(project, name, typeProblems);
    const source = !project.dsl(name) && project.module(name);
    if (!source) return ofTypes;
    return [...ofTypes, ...enumProblems(project, source), ...newTypeProblems(project, source)];
  },
};
