import { booleanOf } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { primaryKeyOf } from "../../introspection/fields";
import { useOption } from "../../model/dsl-module";
import type { Declared, Resource } from "../../model/model";
import { optionOf, sectionOf } from "../../model/options";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";

const NO_DATA_LAYER = "Ash.DataLayer.Simple";
const [ETS, MNESIA, SQLITE] = ["Ash.DataLayer.Ets", "Ash.DataLayer.Mnesia", "AshSqlite.DataLayer"];

/** A feature, the data layers that lack it, and where a resource uses it. */
interface Feature {
  what: string;
  lackedBy: string[];
  uses(resource: Resource): Pick<Declared, "nameAt">[];
}

const FEATURES: Feature[] = [
  {
    what: "aggregates",
    lackedBy: [NO_DATA_LAYER, SQLITE],
    uses: ({ fields }) => fields.filter(({ kind, addedBy }) => kind === "aggregate" && !addedBy),
  },
  {
    what: `relationships with a ${code("through")} path`,
    lackedBy: [NO_DATA_LAYER, SQLITE],
    uses: ({ fields }) => fields.filter((field) => optionOf(field, "through")?.kind === "list"),
  },
  {
    what: code("select_by_default? false"),
    lackedBy: [NO_DATA_LAYER, ETS, MNESIA],
    uses: ({ fields }) =>
      fields.filter((field) => booleanOf(optionOf(field, "select_by_default?")) === false),
  },
  {
    what: "updating or destroying a record without a primary key",
    lackedBy: [ETS, SQLITE],
    uses: (resource) =>
      primaryKeyOf(resource).length > 0 ||
      !sectionOf(resource, "resource")?.term("require_primary_key?")
        ? []
        : resource.actions.filter(
            (action) => /^(update|destroy)$/.test(action.type) && !optionOf(action, "manual"),
          ),
  },
  {
    what: `the multitenancy strategy ${code(":context")}`,
    lackedBy: [SQLITE],
    uses(resource) {
      const strategy = sectionOf(resource, "multitenancy")?.atom("strategy");
      return strategy?.name === "context" ? [{ nameAt: strategy.at }] : [];
    },
  },
];

export const unsupportedByDataLayer: Rule = {
  code: "unsupported-by-data-layer",
  severity: "warning",
  documentation: `A resource uses what its data layer cannot do, such as an aggregate without a data layer, or \`select_by_default? false\`
on ETS.`,
  example: {
    resource: `relationships do\n  belongs_to :parent, App.Item\nend\n\naggregates do\n  exists :has_parent, :parent\nend`,
    remedy: "Choose another data layer, or do without the feature.",
  },

  resource(resource, project) {
    const { packages } = project;
    const dataLayer = resource.dataLayer ?? NO_DATA_LAYER;
    // A later version may have gained the feature.
    const isKnown =
      dataLayer === SQLITE
        ? !packages.hasVersionFrom("ash_sqlite", "0.2.18")
        : dataLayer === NO_DATA_LAYER || packages.isKnownVersion("ash");
    const features = FEATURES.filter(({ lackedBy }) => lackedBy.includes(dataLayer));
    const dsl = features.length > 0 && isKnown && project.dsl(resource.name);
    if (!dsl || !isComplete(project, resource)) return [];
    if (!resource.dataLayer && !resource.embedded && useOption(dsl, "data_layer")) return [];
    const subject = dataLayer === NO_DATA_LAYER ? "A resource without a data layer" : dataLayer;
    return features.flatMap((feature): Problem[] =>
      feature
        .uses(resource)
        .map(({ nameAt: at }) => ({ at, message: `${subject} does not support ${feature.what}.` })),
    );
  },
};
