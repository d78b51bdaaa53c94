import { atomOf, entryOf, itemsOf } from "../../elixir/term";
import { isRelationship, isWrittenAsAttribute } from "../../introspection/fields";
import type { Declared, Resource } from "../../model/model";
import { optionOf, Options, sectionOf } from "../../model/options";
import { repeatsAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { code, otherIsHere } from "../support/wording";

type Name = Pick<Declared, "name" | "nameAt">;

function repeats(noun: string, names: Name[]): Problem[] {
  return repeatsAmong(names, ({ name }) => name).map(({ first, later }) => ({
    at: later.nameAt,
    message: `Another ${noun} is already named ${code(later.name)}.`,
    related: otherIsHere(first.nameAt),
  }));
}

/**
 * The keys that `belongs_to` relationships declare. A written attribute replaces such a key, but any
 * other field clashes with it.
 */
function impliedKeys(resource: Resource): Name[] {
  return resource.fields
    .filter(isRelationship)
    .filter((link) => link.relation === "belongs_to" && !optionOf(link, "define_attribute?"))
    .filter(
      (link) =>
        !resource.fields.some(
          (field) => field.name === link.sourceAttribute && isWrittenAsAttribute(field),
        ),
    )
    .map(({ sourceAttribute: name, nameAt }) => ({ name, nameAt }));
}

/** Reads the DSL, because the model leaves out a timestamp that is also written as an attribute. */
function timestampsOf(resource: Resource): Name[] {
  return (sectionOf(resource, "attributes")?.nested("timestamps") ?? []).flatMap(({ statement }) =>
    ["inserted_at", "updated_at"].map((name) => ({ name, nameAt: statement.nameAt })),
  );
}

/** A namespace puts a function in another module, and `functions` may give it other names. */
function functionsIn(holder: Options | undefined): Name[] {
  if (!holder || holder.term("namespace")) return [];
  return holder
    .nested("define")
    .filter((define) => !define.term("namespace") && !define.term("functions"))
    .flatMap((define) => define.declared() ?? []);
}

export const duplicateName: Rule = {
  code: "duplicate-name",
  severity: "error",
  documentation: `Two fields of a resource, two of its actions, or two functions of a code interface have one name. An action in
\`defaults\` counts as one.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :title, :string\n  attribute :title, :ci_string\nend`,
    remedy: "Rename or remove one of them.",
  },

  resource(resource) {
    const written = <T extends Declared>(all: T[]) => all.filter(({ addedBy }) => !addedBy);
    const defaults = itemsOf(sectionOf(resource, "actions")?.term("defaults"))
      .flatMap((item) => entryOf(item)?.key ?? atomOf(item) ?? [])
      .map(({ name, at }) => ({ name, nameAt: at }));
    return [
      ...repeats("field", [
        ...impliedKeys(resource),
        ...timestampsOf(resource),
        ...written(resource.fields),
      ]),
      ...repeats("action", [...defaults, ...written(resource.actions)]),
      ...repeats("function", functionsIn(sectionOf(resource, "code_interface"))),
    ];
  },

  domain: (domain) => {
    const listings = sectionOf(domain, "resources")?.nested("resource") ?? [];
    return repeats("function", listings.flatMap(functionsIn));
  },
};
