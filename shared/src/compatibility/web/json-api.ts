/** The routes and types of AshJsonApi. */
import { byName, isPresent } from "../../collections";
import { loadsOf, type Load } from "../../contract/loads";
import {
  atomOf,
  atomsOf,
  itemsOf,
  keyword,
  stringOf,
  textOf,
  unknown,
  type Term,
  type Unknown,
} from "../../elixir/term";
import { inputForm, inputsOf, type Input } from "../../introspection/actions";
import { destinationOf, findField, isAttribute, primaryKeyOf } from "../../introspection/fields";
import type { Action, Argument, Calculation, Declared, Field, Resource } from "../../model/model";
import type { Options } from "../../model/options";
import { formatName } from "../../naming/formatters";
import { outputPart, optionPart, type ApiPart } from "../parts";
import { RecordReader } from "./records";
import {
  declaredBy,
  hasUnreadOptions,
  isRead,
  ResourceSection,
  statementsIn,
  type WebApi,
  type WebApiReader,
} from "./web-api";

/** The method and default path of each word. `*` stands for the name of the relationship. */
const ROUTES: Record<string, [method: string | undefined, path: string]> = {
  get: ["get", ":id"],
  index: ["get", ""],
  post: ["post", ""],
  patch: ["patch", ":id"],
  delete: ["delete", ":id"],
  related: ["get", ":id/*"],
  relationship: ["get", ":id/relationships/*"],
  post_to_relationship: ["post", ":id/relationships/*"],
  patch_relationship: ["patch", ":id/relationships/*"],
  delete_from_relationship: ["delete", ":id/relationships/*"],
  route: [undefined, ""],
};

const SECTION_OPTIONS =
  "type includes default_fields hide_fields show_fields derive_sort? derive_filter? field_names argument_names calculation_argument_names".split(
    " ",
  );
const ROUTE_OPTIONS =
  "action default_fields query_params relationship_arguments paginate? derive_sort? derive_filter? wrap_in_result?".split(
    " ",
  );

/** Applies `field_names` or `argument_names`: a keyword list, `:camelize` or `:dasherize`. */
function mapped(mapping: Term | undefined, ...path: [string] | [string, string]): string {
  const name = path[1] ?? path[0];
  const style = atomOf(mapping)?.name;
  if (style === "camelize") return formatName(name, "camel_case");
  if (style === "dasherize") return name.replaceAll("_", "-");
  return textOf(path.reduce(keyword, mapping)) ?? name;
}

interface JsonApiRoute {
  entity: Options;
  origin: Declared;
  method: string;
  segments: string[];
  resource: Resource;
}

class JsonApiReader extends RecordReader implements WebApiReader {
  protected section(resource: Resource): ResourceSection {
    return new ResourceSection(jsonApi, resource, SECTION_OPTIONS);
  }

  protected typeName(resource: Resource): string | undefined {
    return stringOf(this.section(resource).term("type"));
  }

  protected fieldKey(resource: Resource, name: string): string {
    return mapped(this.section(resource).term("field_names"), name);
  }

  protected calculationArgument(resource: Resource, { name }: Calculation, argument: Argument) {
    const names = this.section(resource).term("calculation_argument_names");
    return this.types.typed(argument, mapped(names, name, argument.name), "argument", "input");
  }

  /** A primary key of one attribute is sent as the record's `id`, and not among its attributes. */
  #sentFields(resource: Resource): Field[] {
    const [key, second] = primaryKeyOf(resource);
    return this.shownFields(resource).filter((field) => field !== key || second);
  }

  #includes(owner: Resource, loads: Load[]): ApiPart[] {
    return loads.flatMap(({ field: { name }, nested = [] }) => {
      const field = findField(owner, name);
      const to = destinationOf(this.project, field);
      if (!field) return [];
      if (to) this.reach(to);
      const parts = to ? this.#includes(to, nested) : [];
      return { ...optionPart(field, this.fieldKey(owner, name), true, parts), noun: "include" };
    });
  }

  typeOf(resource: Resource): ApiPart | undefined {
    return this.type(resource, [
      ...this.#sentFields(resource).flatMap((field) => this.field(resource, field) ?? []),
      ...this.#includes(resource, loadsOf(this.section(resource).term("includes"))),
    ]);
  }

  operationsIn(section: Options, resource: Resource | undefined, gaps: Unknown[]) {
    const blocks = section.nested("routes");
    const base = blocks.map((block) => block.term("base")).findLast(isPresent);
    return blocks.flatMap((block) => this.#routesIn(block, [base], resource, gaps));
  }

  #routesIn(
    block: Options,
    prefixes: (Term | undefined)[],
    outer: Resource | undefined,
    gaps: Unknown[],
  ): ReturnType<WebApiReader["operationsIn"]> {
    const words = [...Object.keys(ROUTES), "base_route"];
    return statementsIn(block, words, gaps, ["base", "primary_key"]).flatMap((entity) => {
      const word = entity.statement.name;
      const written = [...prefixes, entity.term("route")];
      const named = entity.module("resource");
      const resource = entity.term("resource") ? this.project.resource(named ?? "") : outer;
      const [fixedMethod, defaultPath] = ROUTES[word] ?? [];
      if (defaultPath === undefined) return this.#routesIn(entity, written, resource, gaps);

      const method = fixedMethod ?? entity.atom("method")?.name;
      const relationship = entity.term("relationship");
      if (!method || ![...written, relationship].every(isRead) || hasUnreadOptions(entity, [])) {
        gaps.push(unknown("the path of a route cannot be read", entity.statement.at));
        return [];
      }
      const own = entity.string("route") ?? defaultPath.replace("*", textOf(relationship) ?? "");
      const segments = [...prefixes.map(stringOf), own].join("/").split("/").filter(Boolean);
      const key = `${method.toUpperCase()} /${segments.join("/")}`;
      const origin = declaredBy(entity, key);
      const action = byName(resource?.actions, entity.atom("action")?.name);
      const parts = resource && this.#parts({ entity, origin, method, segments, resource }, action);
      const part = outputPart(origin, "route", parts && "route", key);
      const incomplete = resource?.gaps.length !== 0;
      return { part: { ...part, parts: parts ?? [], incomplete }, resource, action };
    });
  }

  #parts(route: JsonApiRoute, action: Action | undefined): ApiPart[] | undefined {
    const { entity, origin, resource } = route;
    const section = this.section(resource);
    if (section.isUnread || hasUnreadOptions(entity, ROUTE_OPTIONS)) return undefined;
    const word = entity.statement.name;
    const relationship = findField(resource, entity.atom("relationship")?.name ?? "");
    if (relationship?.kind === "relationship") {
      const to = destinationOf(this.project, relationship);
      const type = to && (word === "related" ? this.reach(to) : this.typeName(to));
      return [outputPart(origin, "result", type && (relationship.many ? `list of ${type}` : type))];
    }
    if (!action) return undefined;
    const options = [
      entity.flag("derive_filter?", true) && section.flag("derive_filter?") && "filter",
      entity.flag("derive_sort?", true) && section.flag("derive_sort?") && "sort",
      entity.flag("paginate?", true) && action.pagination && "page",
    ];
    return [
      ...inputsOf(resource, action).flatMap((input) => this.#input(route, action, input) ?? []),
      ...(word === "index" ? options.filter(isPresent).map((key) => optionPart(origin, key)) : []),
      this.#result(route, action),
    ];
  }

  /** An input's noun names its place in the request, so that a move from the body to the query is a change. */
  #input({ entity, method, segments, resource }: JsonApiRoute, action: Action, input: Input) {
    const { declared, source } = input;
    const { name } = declared;
    const section = this.section(resource);
    if (source === "attribute" && !section.shows(name)) return undefined;
    const lists = (option: string) =>
      itemsOf(entity.term(option)).some(
        (item) => atomOf(item.kind === "tuple" ? item.items[1] : item)?.name === name,
      );
    const key =
      source === "attribute"
        ? this.fieldKey(resource, name)
        : mapped(section.term("argument_names"), action.name, name);
    const part = (noun: string) => this.types.typed(declared, key, noun, "input");
    if (segments.includes(`:${name}`) && source === "argument")
      return { ...part("path parameter"), optional: true };
    const isInQuery = method === "get" || lists("query_params");
    const inBody = lists("relationship_arguments") ? "relationship" : "input";
    // The request's schema asks for an argument that may not be nil, even if it has a default.
    const form = source === "argument" ? { optional: declared.allowNil } : inputForm(action, input);
    return { ...part(isInQuery ? "query parameter" : inBody), ...form };
  }

  #result({ entity, origin, resource }: JsonApiRoute, { type, returns }: Action): ApiPart {
    const word = entity.statement.name;
    const result = (form: string | undefined) => outputPart(origin, "result", form);
    if (word === "route" && type === "action") {
      if (!returns) return result("nothing");
      const value = { ...result(""), ...this.types.output(returns) };
      return entity.flag("wrap_in_result?", false)
        ? { ...result("object"), parts: [{ ...value, key: "result", noun: "field" }] }
        : value;
    }
    const name = this.reach(resource);
    const chosen = entity.term("default_fields") ?? this.section(resource).term("default_fields");
    const parts = this.#sentFields(resource)
      .filter((field) => (chosen ? byName(atomsOf(chosen), field.name) : isAttribute(field)))
      .map((field) =>
        outputPart(field, "default field", "default", this.fieldKey(resource, field.name)),
      );
    const form = name && (word === "index" ? `list of ${name}` : name);
    return { ...result(form), parts, incomplete: resource.gaps.length > 0 };
  }
}

export const jsonApi: WebApi = {
  name: "json_api",
  title: "JSON:API",
  namespace: "AshJsonApi",
  mountedBy: "AshJsonApi.Router",
  limits: "where the router is mounted, `meta`, and the keys of `page`",
  reader: (project) => new JsonApiReader(project),
};
