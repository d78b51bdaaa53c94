import { byName } from "../../collections";
import { atomOf, entriesOf, gapIn, itemsOf, keyword } from "../../elixir/term";
import type { DslModule, Resource } from "../../model/model";
import { sectionOf, type Options } from "../../model/options";
import { code } from "../../prose";
import {
  entitiesIn,
  entitiesOf,
  keysIn,
  mustBePublic,
  repeated,
  type Breach,
  type Checks,
} from "../checks";

const API = "GraphQL";

/** GraphQL's tools cannot convert a name such as `line_1` to camel case and back. */
const UNCONVERTIBLE = /_\d/;

const FIELD_LISTS =
  `show_fields hide_fields field_names nullable_fields filterable_fields sortable_fields
  relationships attribute_input_types`.split(/\s+/);

function operationsIn(module: DslModule, kind: string): Options[] {
  return entitiesOf(sectionOf(module, "graphql"), kind).flatMap((one) =>
    one.statement.name === "group" ? entitiesIn(one) : one,
  );
}

function ofQuery(resource: Resource, query: Options): Breach[] {
  const named = query.atom("action");
  const action = byName(resource.actions, named?.name);
  if (!named || action?.type !== "read" || query.statement.name === "action") return [];
  const { at } = named;
  if (query.flag("relay?", false) && !action.pagination?.keyset)
    return [
      { at, message: `A Relay query needs keyset pagination, which ${code(action.name)} lacks.` },
    ];
  const shown = query.term("show_metadata");
  const hasMetadata = action.metadata.some(({ name }) => !shown || byName(keysIn(shown), name));
  if (!hasMetadata || query.term("type_name")) return [];
  const message = `${code(action.name)} has metadata, so its query needs a ${code("type_name")}.`;
  return [{ at, message }];
}

function ofOperation(resource: Resource, operation: Options): Breach[] {
  const { name: word, nameAt } = operation.statement;
  const section = sectionOf(resource, "graphql");
  const action = byName(resource.actions, operation.atom("action")?.name);
  const renamed = keyword(section?.term("argument_names"), action?.name ?? "");
  const lacksType = !section?.term("type") && /^(get|list|read_one|create|update)$/.test(word);
  const needsType = `This ${code(word)} needs a ${code("type")} in the ${code("graphql")} section of ${resource.name}.`;
  return [
    ...mustBePublic(resource, "actions", operation.atom("action"), API),
    ...mustBePublic(resource, "actions", operation.atom("read_action"), API),
    ...ofQuery(resource, operation),
    ...(lacksType ? [{ at: nameAt, message: needsType }] : []),
    ...(action?.arguments ?? [])
      .filter(
        ({ name, addedBy }) => !addedBy && UNCONVERTIBLE.test(name) && !keyword(renamed, name),
      )
      .map(({ name, nameAt: at }) => ({
        at,
        message: `${code(name)} has an underscore before a digit, so it needs another name in ${code("argument_names")}.`,
      })),
  ];
}

function ofFields(resource: Resource, section: Options | undefined): Breach[] {
  const [shown, hidden, renamed] = ["show_fields", "hide_fields", "field_names"].map((one) =>
    section?.term(one),
  );
  const isShown = (name: string) =>
    (!shown || byName(keysIn(shown), name)) && !gapIn(hidden) && !byName(keysIn(hidden), name);
  const misnamed = resource.fields
    .filter(
      ({ name, public: isPublic }) =>
        isPublic && UNCONVERTIBLE.test(name) && isShown(name) && !keyword(renamed, name),
    )
    .map(({ name, nameAt: at }) => ({
      at,
      message: `${code(name)} has an underscore before a digit, so it needs another name in the ${code("field_names")} of ${code("graphql")}.`,
    }));
  const unlisted = FIELD_LISTS.flatMap((option) =>
    keysIn(section?.term(option)).flatMap((field) =>
      mustBePublic(resource, "fields", field, API).map((breach) => ({
        ...breach,
        message: `${code(field.name)} is not public, and ${code(option)} takes only public fields.`,
      })),
    ),
  );
  const paginated = entriesOf(section?.term("paginate_relationship_with")).flatMap(
    ({ key, value }) => {
      const [link, strategy] = [byName(resource.fields, key.name), atomOf(value)];
      if (link?.kind === "relationship" && !link.many)
        return {
          at: key.at,
          message: `${code(key.name)} leads to one record, so it cannot be paginated.`,
        };
      if (!strategy || /^(none|keyset|offset|relay)$/.test(strategy.name)) return [];
      const message = "A relationship is paginated with `:keyset`, `:offset`, `:relay` or `:none`.";
      return { at: strategy.at, message };
    },
  );
  return [...misnamed, ...unlisted, ...paginated];
}

function ofSubscription(resource: Resource, subscription: Options): Breach[] {
  const isWrite = (type: string | undefined) => /^(create|update|destroy)$/.test(type ?? "create");
  return [
    ...itemsOf(subscription.term("action_types")).filter((type) => !isWrite(atomOf(type)?.name)),
    ...subscription
      .atoms("actions")
      .filter(({ name }) => !isWrite(byName(resource.actions, name)?.type)),
  ].map(({ at }) => ({
    at,
    message: "A subscription follows only creates, updates and destroys.",
  }));
}

/** A group is a namespace of its own, so only the operations outside groups are compared. */
function repeatedNames(module: DslModule): Breach[] {
  return ["queries", "mutations", "subscriptions"].flatMap((kind) => {
    const names = entitiesOf(sectionOf(module, "graphql"), kind).flatMap((one) =>
      one.statement.name === "group" || one.term("group") ? [] : (one.atom("name") ?? []),
    );
    return repeated(names, ({ name }) => name).map(({ name, at }) => ({
      at,
      message: `Another of the ${kind} is already named ${code(name)}.`,
    }));
  });
}

const operationsOf = (module: DslModule) =>
  ["queries", "mutations"].flatMap((kind) => operationsIn(module, kind));

export const graphqlChecks: Checks = {
  resource: {
    extension: "AshGraphql.Resource",
    check(resource) {
      const section = sectionOf(resource, "graphql");
      const type = section?.atom("type");
      return [
        ...(type?.name === "subscription"
          ? [{ at: type.at, message: "GraphQL has the type `Subscription` itself." }]
          : []),
        ...ofFields(resource, section),
        ...operationsOf(resource).flatMap((operation) => ofOperation(resource, operation)),
        ...operationsIn(resource, "subscriptions").flatMap((one) => ofSubscription(resource, one)),
        ...repeatedNames(resource),
      ];
    },
  },
  domain: {
    extension: "AshGraphql.Domain",
    check: (domain, context) => [
      ...operationsOf(domain).flatMap((operation) => {
        const resource = context.known(operation.module("resource"));
        return resource ? ofOperation(resource, operation) : [];
      }),
      ...repeatedNames(domain),
    ],
  },
};
