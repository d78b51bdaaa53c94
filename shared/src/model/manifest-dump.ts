import { findNodeAtLocation, parseTree, printParseErrorCode, type ParseError } from "jsonc-parser";
import * as z from "zod/mini";
import type { Span } from "../elixir/span";

const SUPPORTED_MAJOR = 1;

export interface DumpedType {
  kind: string;
  module?: string | null | undefined;
  values?: string[] | null | undefined;
  instance_of?: string | null | undefined;
  resource_module?: string | null | undefined;
  item_type?: DumpedType | null | undefined;
  fields?: DumpedMember[] | null | undefined;
  element_types?: DumpedMember[] | null | undefined;
  members?: DumpedMember[] | null | undefined;
  resource?: DumpedResource | null | undefined;
}

export interface DumpedMember {
  name: string;
  type: DumpedType;
  allow_nil?: boolean | null | undefined;
}

const text = z.nullish(z.string());
const flag = z.nullish(z.boolean());

const typeSchema: z.ZodMiniType<DumpedType> = z.lazy(() =>
  z.object({
    kind: z.string(),
    module: text,
    values: z.nullish(z.array(z.string())),
    instance_of: text,
    resource_module: text,
    item_type: z.nullish(typeSchema),
    fields: members,
    element_types: members,
    members,
    resource: z.nullish(resourceSchema),
  }),
);

const members = z.nullish(
  z.array(z.object({ name: z.string(), type: typeSchema, allow_nil: flag })),
);

const fieldSchema = z.object({
  kind: z.enum(["attribute", "calculation", "aggregate"]),
  type: typeSchema,
  allow_nil: flag,
  has_default: flag,
  primary_key: flag,
  writable: flag,
  description: text,
  aggregate_kind: text,
  arguments: members,
});

const relationshipSchema = z.object({
  type: z.enum(["belongs_to", "has_one", "has_many", "many_to_many"]),
  destination: z.string(),
  allow_nil: flag,
});

export type DumpedField = z.infer<typeof fieldSchema>;

export interface DumpedResource {
  module: string;
  embedded?: boolean | null | undefined;
  fields: Record<string, DumpedField>;
  relationships: Record<string, z.infer<typeof relationshipSchema>>;
}

const resourceSchema: z.ZodMiniType<DumpedResource> = z.object({
  module: z.string(),
  embedded: flag,
  fields: z.record(z.string(), fieldSchema),
  relationships: z.record(z.string(), relationshipSchema),
});

const versionSchema = z.object({ schema_version: z.string() });
const dumpSchema = z.object({
  resources: z.array(resourceSchema),
  types: z.nullish(z.array(typeSchema)),
});

/** The output of `mix ash.manifest.dump`. An unusable dump is empty and has a `problem`. */
export interface ManifestDump {
  at: Span;
  resources: Map<string, DumpedResource>;
  types: Map<string, DumpedType>;
  problem: { message: string; at: Span } | undefined;
}

export function readManifestDump(file: string, source: string): ManifestDump {
  const dump: ManifestDump = {
    at: { file, start: 0, end: 0 },
    resources: new Map(),
    types: new Map(),
    problem: undefined,
  };
  const refuse = (message: string, place?: { offset: number; length: number }): ManifestDump => {
    const start = place?.offset ?? 0;
    const firstLine =
      /^[^\r\n]*/.exec(source.slice(start, start + (place?.length ?? 0)))?.[0] ?? "";
    return { ...dump, problem: { message, at: { file, start, end: start + firstLine.length } } };
  };
  const nodeAt = (path: PropertyKey[]) => {
    const tree = parseTree(source);
    const steps = path.filter((step) => typeof step !== "symbol");
    return (
      tree && (findNodeAtLocation(tree, steps) ?? findNodeAtLocation(tree, steps.slice(0, -1)))
    );
  };

  const undecoded = source.indexOf("\ufffd");
  if (undecoded >= 0) return refuse("it is not UTF-8", { offset: undecoded, length: 1 });

  let json: unknown;
  try {
    json = JSON.parse(source);
  } catch {
    const errors: ParseError[] = [];
    parseTree(source, errors, { disallowComments: true });
    const [first] = errors;
    const cause =
      first &&
      printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
    return refuse(`it is not valid JSON${cause ? ` (${cause})` : ""}`, first);
  }

  const version = versionSchema.safeParse(json).data?.schema_version;
  if (version === undefined) return refuse("it has no `schema_version`");
  if (parseInt(version, 10) !== SUPPORTED_MAJOR)
    return refuse(
      `its \`schema_version\` is ${version}, and Ash Lens reads ${SUPPORTED_MAJOR}.x`,
      nodeAt(["schema_version"]),
    );

  const { data, error } = dumpSchema.safeParse(json);
  if (!data) {
    const path = error.issues[0]?.path ?? [];
    return refuse(`\`${path.join(".")}\` is missing or has the wrong form`, nodeAt(path));
  }
  const types = data.types ?? [];
  for (const resource of [...data.resources, ...types.flatMap((type) => type.resource ?? [])])
    dump.resources.set(resource.module, resource);
  for (const type of types) if (type.module && !type.resource) dump.types.set(type.module, type);
  return dump;
}
