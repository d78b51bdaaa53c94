import { byName } from "../collections";
import { flattenSelection, SelectionReader } from "../contract/selection";
import type { Statement } from "../elixir/expand";
import { atomOf, atomsOf, entriesOf, moduleOf, type Term } from "../elixir/term";
import { endpointOf } from "../introspection/actions";
import { findField, resourceAlong } from "../introspection/fields";
import { shapeOf } from "../introspection/traversal";
import { perOwner, queryBy } from "../memo";
import type { Domain, Resource, RpcAction, TypeDefinition, TypedQuery } from "../model/model";
import { optionOf, Options } from "../model/options";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { SIDES } from "../sides/index";
import { ReferenceCollector, type Place } from "./collector";
import { declaringModules } from "./declarations";
import type { Reference } from "./symbols";

const words = (text: string) => new Set(text.split(/\s+/));

/** Options whose values list fields of the resource that they are written in. */
const OWN_FIELDS = words(`accept allow_nil_input attribute attributes attributes_as_attributes
  decrypt_by_default default_accept default_fields field_policy field_policy_bypass filterable_fields
  get_by hide_fields hide_inspect_fields identity_field ignore_attributes includes keys load
  monitor_fields reference relationships require_attributes select show_fields show_inspect_fields
  sortable_fields source_attribute stable_sort state_attribute upsert_fields`);

/** Inside a relationship or aggregate, these are about the related resource. */
const SUBJECT_FIELDS = words("base_filter default_sort destination_attribute field filter sort");

const STEPS =
  words(`args authorize_if authorize_unless bypass calculation change condition exclude_inputs
  forbid_if forbid_unless policy policy_group prepare topic upsert_condition validate where`);

const ACTION_NAMES = words("action read_action transition");
const IDENTITY_NAMES = words(
  "get_by_identity identity identity_index_names identity_wheres_to_sql skip_unique_indexes upsert_identity",
);
const ACTION_ENTITIES = words("read create update destroy action");

const POSITIONAL: Partial<Record<string, string[]>> = {
  attributes: ["name", "type"],
  relationships: ["name", "destination"],
  calculations: ["name", "type", "calculation"],
  aggregates: ["name", "relationship_path", "field"],
  identities: ["name", "keys"],
  actions: ["name", "returns"],
  pub_sub: ["action", "topic"],
};

class DslReferences extends ReferenceCollector {
  inResource(resource: Resource): void {
    const place = { subject: resource, owner: resource };
    for (const section of resource.sections)
      for (const statement of section.body) {
        const isEntity =
          POSITIONAL[section.name] && !["defaults", "default_accept"].includes(statement.name);
        if (!isEntity) this.#statement(statement, [statement.name], place);
        else
          this.#statement(
            statement,
            POSITIONAL[section.name] ?? [],
            this.#placeIn(resource, section.name, statement),
          );
      }
  }

  #placeIn(owner: Resource, section: string, statement: Statement): Place {
    const own = { subject: owner, owner };
    const name = atomOf(statement.args[0])?.name ?? "";
    if (section === "actions" && ACTION_ENTITIES.has(statement.name))
      return { ...own, action: byName(owner.actions, name) };
    const field =
      POSITIONAL[section] && section !== "identities" ? findField(owner, name) : undefined;
    if (field?.kind === "calculation") return { ...own, calculation: field };
    if (field?.kind === "relationship")
      return { owner, parent: own, subject: this.resourceBehind(field) };
    if (field?.kind !== "aggregate") return own;
    const subject = field.unrelated
      ? this.project.resource(field.unrelated)
      : resourceAlong(
          this.project,
          owner,
          field.path.map((step) => step.name),
        );
    return { owner, parent: own, subject };
  }

  #statement(statement: Statement, positional: string[], outer: Place): void {
    const all = new Options(statement, positional, []);
    const place = statement.name === "define" ? this.#placeInInterface(all, outer) : outer;
    const head = new Options({ ...statement, body: [] }, positional, []);
    // `sort position: :asc` has keywords for its value, which `Options` takes for further options.
    const [only] = statement.args;
    const entries =
      positional[0] === statement.name && only && statement.args.length === 1
        ? [{ key: { name: statement.name }, value: only }]
        : head.entries;
    for (const { key, value } of entries) this.#option(key.name, value, place, all);

    const through = this.project.resource(moduleOf(all.term("through")) ?? "");
    for (const side of ["source", "destination"])
      this.path(all.term(`${side}_attribute_on_join_resource`), through);
    for (const inner of statement.body) this.#statement(inner, [inner.name], place);
  }

  #placeInInterface(define: Options, place: Place): Place {
    const name = (define.atom("action") ?? define.atom("define"))?.name;
    return { ...place, action: byName(place.owner?.actions, name) };
  }

  #option(name: string, value: Term, place: Place, siblings: Options): void {
    const own = { ...place, subject: place.owner };
    if (OWN_FIELDS.has(name)) this.fieldTree(value, own);
    else if (SUBJECT_FIELDS.has(name)) this.fieldTree(value, place);
    else if (STEPS.has(name)) this.step(value, place);
    else if (ACTION_NAMES.has(name))
      for (const atom of atomsOf(value)) this.action(place.subject, atom.name, atom.at);
    else if (IDENTITY_NAMES.has(name)) this.#identities(place.owner, value);
    else if (name === "relationship_path") this.path(value, place.owner);
    else if (name === "define_calculation" && !siblings.term("calculation"))
      this.fieldTree(value, own);
    else if (name === "defaults")
      for (const entry of entriesOf(value)) this.fieldTree(entry.value, own);
    else if (name === "field_names")
      for (const { key } of entriesOf(value)) this.field(place.owner, key.name, key.at);
    else if (name === "argument_names") this.#argumentNames(value, own);
    else if (value.kind === "call" && value.name === "expr") this.step(value, place);
  }

  /** One name, a list of them, or the keys of a keyword list. */
  #identities(resource: Resource | undefined, names: Term | undefined): void {
    for (const { name, at } of [...atomsOf(names), ...entriesOf(names).map(({ key }) => key)]) {
      const declared = byName(resource?.identities, name);
      if (resource && declared) this.add(at, { kind: "identity", declared, resource });
    }
  }

  inType(definition: TypeDefinition): void {
    const { name: module, nameAt: at } = definition;
    const shape = shapeOf(this.project, { kind: "named", module, constraints: undefined, at });
    for (const { key } of SIDES.flatMap(
      (side) => definition.clients[side].fieldNames?.entries ?? [],
    )) {
      const declared = shape.kind === "fields" ? byName(shape.fields, key.name) : undefined;
      if (declared) this.add(key.at, { kind: "member", declared, shape });
    }
  }

  #argumentNames(mapping: Term, place: Place): void {
    for (const { key, value } of entriesOf(mapping)) {
      const action = this.action(place.owner, key.name, key.at);
      for (const argument of entriesOf(value))
        this.argument({ ...place, action }, argument.key.name, argument.key.at);
    }
  }

  inDomain(domain: Domain): void {
    for (const block of domain.sections
      .filter(({ name }) => name === "resources")
      .flatMap(({ body }) => body)) {
      const resource = this.project.resource(moduleOf(block.args[0]) ?? "");
      for (const statement of block.body)
        this.#statement(statement, [statement.name], { subject: resource, owner: resource });
    }
    for (const block of SIDES.flatMap((side) => domain.exposed[side])) {
      for (const rpc of block.actions) this.#rpcAction(rpc);
      for (const query of block.queries) this.#typedQuery(query);
    }
  }

  #rpcAction(rpc: RpcAction): void {
    const resource = this.project.resource(rpc.resource);
    const action = this.action(resource, rpc.action.name, rpc.action.at);
    if (rpc.readAction) this.action(resource, rpc.readAction.name, rpc.readAction.at);
    this.#identities(resource, optionOf(rpc, "identities"));
    for (const { name, at } of rpc.getBy) this.field(resource, name, at);
    for (const loads of [rpc.allowedLoads, rpc.deniedLoads])
      this.fieldTree(loads, { subject: resource, owner: resource });

    const shown = rpc.showMetadata === "all" ? [] : rpc.showMetadata;
    for (const { name, at } of [...shown, ...rpc.metadataNames.entries.map(({ key }) => key)]) {
      const declared = byName(action?.metadata, name);
      if (resource && action && declared)
        this.add(at, { kind: "metadata", declared, resource, action });
    }
    for (const { name, at } of rpc.see) {
      const declared = byName(allRpcActions(this.project, rpc), name);
      if (declared) this.add(at, { kind: "rpc", declared });
    }
  }

  #typedQuery(query: TypedQuery): void {
    const endpoint = endpointOf(this.project, query);
    if (!endpoint) return;
    this.action(endpoint.resource, query.action.name, query.action.at);
    if (!query.fields) return;
    const reader = new SelectionReader(this.project, clientNames(this.project, query.side));
    for (const { declared, resource, at } of flattenSelection(
      reader.read(endpoint.resource, endpoint.action, query.fields),
    ))
      if ("options" in declared) this.add(at, { kind: "member", declared, shape: undefined });
      else if (resource) this.add(at, { kind: "field", declared, resource });
  }
}

/** Every RPC action that shares a client with the given one. */
export function allRpcActions(project: Project, { side }: Pick<RpcAction, "side">): RpcAction[] {
  return project
    .domainNames()
    .flatMap((name) => project.domain(name)?.exposed[side] ?? [])
    .flatMap(({ actions }) => actions);
}

const queries = perOwner((project: Project) =>
  queryBy((module) => {
    const collector = new DslReferences(project);
    const [resource, domain] = [project.resource(module), project.domain(module)];
    if (resource) collector.inResource(resource);
    if (domain) collector.inDomain(domain);
    const type = (resource ?? domain) ? undefined : project.typeDefinition(module);
    if (type) collector.inType(type);
    return collector.references;
  }),
);

/** The names that the DSL of one resource, domain or type mentions. Function bodies are not DSL. */
export function referencesIn(project: Project, module: string): Reference[] {
  return queries(project)(module);
}

export function allReferences(project: Project): Reference[] {
  return declaringModules(project).flatMap((module) => referencesIn(project, module));
}
