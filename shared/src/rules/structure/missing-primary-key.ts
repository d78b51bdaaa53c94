import { isComplete } from "../../introspection/completeness";
import { findField, primaryKeyOf } from "../../introspection/fields";
import { sectionOf } from "../../model/options";
import type { Rule } from "../rule";
import { fixWith } from "../support/fixes";
import { addToSection } from "./fixes/declare";

export const missingPrimaryKey: Rule = {
  code: "missing-primary-key",
  severity: "warning",
  documentation: `A resource that is not embedded has no primary key, and does not say \`require_primary_key? false\`.`,
  example: {
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    attribute :name, :string\n  end\nend\n`,
    },
  },

  resource(resource, project) {
    const { embedded, fields, actions } = resource;
    const holdsNoData = fields.length === 0 && actions.every(({ type }) => type === "action");
    if (embedded || holdsNoData || primaryKeyOf(resource).length > 0) return [];
    if (!isComplete(project, resource)) return [];
    if (sectionOf(resource, "resource")?.flag("require_primary_key?", true, false) === false)
      return [];
    const key = addToSection(resource, "attributes", { name: "uuid_primary_key", args: [":id"] });
    return [
      {
        at: resource.nameAt,
        message: `${resource.name} has no primary key.`,
        fixes: () =>
          findField(resource, "id") ? [] : [fixWith("Add `uuid_primary_key :id`", key)],
      },
    ];
  },
};
