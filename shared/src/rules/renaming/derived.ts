import { byName } from "../../collections";
import { serverOf } from "../../contract/limits";
import { contractsOfRoute } from "../../contract/typescript/routes";
import { keywords, type Change } from "../../editing/change";
import { atomSource, stringSource } from "../../elixir/quoted-text";
import { encloses } from "../../elixir/span";
import { isAttribute } from "../../introspection/fields";
import { membersIn } from "../../introspection/shape";
import { shapesWithin } from "../../introspection/traversal";
import type { Field, Identity, Resource } from "../../model/model";
import { mappedEntry, Options, sectionOf } from "../../model/options";
import type { Project } from "../../model/project";
import type { Route } from "../../model/typescript/typed-controller";
import { clientNames } from "../../naming/client-names";
import { sameSymbol } from "../../references/declarations";
import { sitesIn } from "../../references/sites/index";
import type { Named, Renaming } from "../../references/symbols";
import { paramsUses } from "../../references/typescript/handler-params";
import { SIDES } from "../../sides";
import { code } from "../support/wording";
import { RenameRefused, type Consequence } from "./consequence";
import { publishedEvents } from "./events";
import { keepColumn, SQL_DATA_LAYER } from "./keep-column";

/** They keep nothing between two runs of the program. */
const TRANSIENT_DATA_LAYER = /^(Ash\.DataLayer\.(Ets|Simple))?$/;
const WEB_APIS = { graphql: "GraphQL", json_api: "JSON:API" };

/** Adds an entry to a keyword option of a section, in the resource's own text. */
function pinEntry(
  resource: Resource,
  section: string,
  option: string,
  key: string,
  value: string,
): Change[] | undefined {
  const written = sectionOf(resource, section);
  const list = written?.term(option);
  const at = list?.at ?? written?.statement.at;
  if (!at || !encloses(resource.at, at) || (list && list.kind !== "list")) return undefined;
  return [
    list
      ? { kind: "add-entry", at, key, value }
      : { kind: "add-option", at, name: option, value: keywords([key, value]) },
  ];
}

function storedKey(resource: Resource, field: Field, to: string): Consequence[] {
  if (field.kind === "calculation" && field.writtenAsAttribute)
    throw new RenameRefused(
      `AshCloak stores ${code(field.name)} under a name made from it, which cannot be kept.`,
    );
  if (field.kind !== "attribute") return [];
  const pin = keepColumn(resource, field, to);
  const isMoved = !pin && !field.source && !TRANSIENT_DATA_LAYER.test(resource.dataLayer ?? "");
  const what = `the ${resource.embedded || isMoved ? "stored key" : "column"} ${code(field.name)}`;
  return [
    ...(pin || isMoved ? [{ what, pins: pin && [pin] }] : []),
    ...(resource.extensions.includes("AshPaperTrail.Resource")
      ? [{ what: `the key ${code(field.name)} in new versions of the paper trail` }]
      : []),
  ];
}

/** GraphQL and JSON:API have clients that no rename reaches. */
function publishedNames(
  project: Project,
  symbol: Named & { resource: Resource },
  to: string,
): Consequence[] {
  const { resource, declared } = symbol;
  if ("public" in declared && !declared.public) return [];
  return Object.entries(WEB_APIS).flatMap(([section, api]): Consequence[] => {
    const written = sectionOf(resource, section);
    if (!written?.term("type")) return [];
    const what = `the ${api} name ${code(declared.name)}`;
    if (symbol.kind !== "field")
      return mappedEntry(
        written.mapping("argument_names"),
        symbol.kind === "argument" ? symbol.action.name : "",
      )
        ? []
        : [{ what }];
    if (
      mappedEntry(written.mapping("field_names"), declared.name) ||
      byName(written.atoms("hide_fields"), declared.name)
    )
      return [];
    // JSON:API has `field_names` only from 1.6.
    const canMap =
      section === "graphql" || project.packages.hasVersionFrom("ash_json_api", "1.6.0");
    return [
      {
        what,
        pins: canMap
          ? pinEntry(resource, section, "field_names", to, atomSource(declared.name))
          : undefined,
      },
    ];
  });
}

function indexName(resource: Resource, { name }: Identity, to: string): Consequence[] {
  const section = SQL_DATA_LAYER.exec(resource.dataLayer ?? "")?.[1]?.toLowerCase();
  const written = section ? sectionOf(resource, section) : undefined;
  if (
    !section ||
    mappedEntry(written?.mapping("identity_index_names"), name) ||
    byName(written?.atoms("skip_unique_indexes"), name)
  )
    return [];
  const table = written?.string("table");
  const index = `${table ?? "…"}_${name}_index`;
  return [
    {
      what: `the index ${code(index)}`,
      pins: table
        ? pinEntry(resource, section, "identity_index_names", to, stringSource(index))
        : undefined,
    },
  ];
}

/** A member of a map or a union is stored under its name, and has no `source`. */
function storedMember(project: Project, member: Named): Consequence[] {
  const isStored = project.resourceNames().some((name) => {
    const resource = project.resource(name);
    const keeps =
      resource && (resource.embedded || !TRANSIENT_DATA_LAYER.test(resource.dataLayer ?? ""));
    return (keeps ? resource.fields.filter(isAttribute) : [])
      .flatMap(({ type }) => shapesWithin(project, type))
      .some((shape) =>
        membersIn(shape).some((declared) =>
          sameSymbol({ kind: "member", declared, shape }, member),
        ),
      );
  });
  return isStored ? [{ what: `the stored key ${code(member.declared.name)}` }] : [];
}

/** A strategy calls its actions with arguments, and reads metadata, under names of its own. */
function refuseIfAuthenticating(
  project: Project,
  symbol: Extract<Named, { action: unknown }>,
): void {
  const { resource, action, declared } = symbol;
  const section = sectionOf(resource, "authentication")?.statement.at;
  const isUsed =
    section &&
    sitesIn(project, resource.name).some(
      ({ at, meant }) => encloses(section, at) && meant?.symbol?.declared === action,
    );
  if (isUsed || resource.extensions.includes("AshAuthentication.TokenResource"))
    throw new RenameRefused(
      `AshAuthentication runs ${code(action.name)}, and may rely on the name ${code(declared.name)}.`,
    );
}

/** A strategy names its actions' arguments, and the inputs of its forms, after the field that identifies a user. */
function signInName(project: Project, resource: Resource, { name }: Field): Consequence[] {
  const section = sectionOf(resource, "authentication");
  const strategies = section?.nested("strategies").flatMap(({ statement }) => statement.body) ?? [];
  const identifies = strategies
    .filter((one) => one.name === "password" || one.name === "magic_link")
    .some((one) => (new Options(one).atom("identity_field")?.name ?? "username") === name);
  if (!identifies) return [];
  for (const action of resource.actions)
    for (const declared of action.arguments.filter((one) => one.name === name && !one.addedBy))
      refuseIfAuthenticating(project, { kind: "argument", declared, resource, action });
  return [{ what: `the input ${code(name)} of signing in` }];
}

function impliedMount(project: Project, route: Route): Consequence[] {
  const mount = contractsOfRoute(project, route).find(
    (one) => one.mount && !one.mount.actionAt,
  )?.mount;
  if (mount)
    throw new RenameRefused(
      `The router's \`resources\` finds this route by the name ${code(route.name)}.`,
      mount.at,
    );
  return [];
}

/** A mapping keeps a client's name through a rename, but not on a server that ignores mappings. */
function unmappedKeys(
  project: Project,
  symbol: Extract<Named, { kind: "field" | "argument" }>,
): Consequence[] {
  const { resource, declared } = symbol;
  return SIDES.flatMap((side) => {
    const { dialect } = project.library(side);
    const names = clientNames(project, side);
    const mapped =
      symbol.kind === "field"
        ? names.field(resource, declared.name)
        : names.argument(resource, symbol.action, declared.name);
    return dialect.appliesMappings || mapped === names.format(declared.name)
      ? []
      : {
          what: `the key of ${code(declared.name)} in ${serverOf(project, side)}, which ignores its mapping`,
        };
  });
}

/** All that is stored or published under a name that Ash makes from this one. */
export function consequencesOf(project: Project, { symbol, to }: Renaming): Consequence[] {
  switch (symbol.kind) {
    case "field":
      return [
        ...storedKey(symbol.resource, symbol.declared, to),
        ...signInName(project, symbol.resource, symbol.declared),
        ...publishedNames(project, symbol, to),
        ...unmappedKeys(project, symbol),
      ];
    case "action":
      return publishedEvents(project, symbol.resource, symbol.declared, to);
    case "identity":
      return indexName(symbol.resource, symbol.declared, to);
    case "member":
      return storedMember(project, symbol);
    case "metadata":
      refuseIfAuthenticating(project, symbol);
      return [];
    case "argument":
      refuseIfAuthenticating(project, symbol);
      return [...publishedNames(project, symbol, to), ...unmappedKeys(project, symbol)];
    case "calculation argument":
      return publishedNames(project, symbol, to);
    case "event":
      return [
        {
          what: `the name under which subscribers in Elixir hear of ${code(symbol.declared.name)}`,
        },
      ];
    case "route argument":
      return paramsUses(project, symbol.route).escapes
        ? [
            {
              what: `the key ${code(symbol.declared.name)} of the params, which the handler passes on to other code`,
            },
          ]
        : [];
    case "route":
      return impliedMount(project, symbol.declared);
    case "rpc":
      return [];
  }
}
