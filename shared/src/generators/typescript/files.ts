import {
  activeChannels,
  ALL_ALIASES,
  byName,
  clientNames,
  compareText,
  discovery,
  isPresent,
  LTREE_ALIASES,
  reachable,
  resourcesWithin,
  spanKey,
  unique,
  type GeneratedClient,
  type GeneratedFile,
  type Placement,
  type Project,
  type Validator,
} from "../../api/index";
import { CHANNEL_HELPERS } from "./channels";
import { declarationsIn, neededBy, type Chunk } from "./chunk";
import { chunksOf, type ActionChunk } from "./chunks";
import { aliasDeclaration, helperTypes } from "./helper-types";
import {
  file,
  lines,
  namedList,
  specifier,
  textOfParts,
  userImports,
  type FilePart,
} from "./layout";
import { namespaceFiles } from "./namespaces";
import { routeRuntime } from "./route-runtime";
import { runtime } from "./runtime";
import { settingsOf, type TypeScriptConfig } from "./settings";
import { identifier, stringLiteral } from "./syntax";
import { validatorImport } from "./validators/index";

const sharedBy = (chunks: Chunk[]) => neededBy(chunks, "shared");

class ClientAssembler {
  readonly #settings: TypeScriptConfig;
  readonly #chunks;
  readonly #actions: ActionChunk[];
  readonly #routes;
  readonly #channels: string[];
  /** The chunks of the types file, without its helper types. */
  readonly #schemas: Chunk[];
  /** The modules of the custom types that have an alias. */
  readonly #aliased: string[];

  constructor(
    private readonly project: Project,
    private readonly place: Placement,
  ) {
    this.#settings = settingsOf(project);
    const chunks = (this.#chunks = chunksOf(project));
    this.#actions = project.exposedResourceNames.typescript().toSorted().flatMap(chunks.actions);
    if (project.supports("manifestTypes"))
      this.#actions.sort((a, b) => compareText(a.rpc.name, b.rpc.name));
    this.#routes = chunks.routes();
    this.#channels = activeChannels(project).map(({ channel }) => channel.name);
    const schemas = [
      ...this.#schemaChunks(),
      ...chunks.payloads(),
      ...this.#channels.map(chunks.channelTypes),
    ];
    this.#aliased = reachable(neededBy([...schemas, ...this.#calls], "aliases"), (module) =>
      neededBy([chunks.alias(module)], "aliases"),
    );
    this.#schemas = [...this.#aliased.map(chunks.alias), ...schemas];
  }

  get #calls() {
    return [...this.#actions, ...this.#routes];
  }

  /** Routes and payloads may hold resources that no RPC action mentions. */
  #resourceNames(): string[] {
    const { project } = this;
    const { mentioned, heldBy } = discovery(project);
    const types = [
      ...this.#routes.flatMap(({ route }) => [
        ...route.arguments.map(({ type }) => type),
        route.returns,
      ]),
      ...this.#chunks.payloads().map(({ event }) => event.publication?.payload),
    ];
    const held = types
      .filter(isPresent)
      .flatMap((type) => resourcesWithin(project, type).map(({ name }) => name));
    return held.length > 0
      ? reachable([...mentioned.typescript(), ...held], heldBy)
      : mentioned.typescript();
  }

  #schemaChunks(): Chunk[] {
    const { project } = this;
    const chunks = this.#chunks;
    const names = this.#resourceNames();
    // Input schemas refer to each other, so the loop runs until no further schema is needed.
    const inputs = new Set(names.filter((name) => project.resource(name)?.embedded));
    const needed = new Set(sharedBy(this.#calls));
    const isNeeded = (name: string) => {
      const resource = project.resource(name);
      const typeName = resource && clientNames(project, "typescript").resourceType(resource);
      return typeName !== undefined && needed.has(identifier(`${typeName}InputSchema`, true));
    };
    for (let known = -1; known < inputs.size;) {
      known = inputs.size;
      for (const name of sharedBy([...inputs].map(chunks.inputSchema))) needed.add(name);
      for (const name of names.filter(isNeeded)) inputs.add(name);
    }
    return names.flatMap((name) => [
      chunks.schema(name),
      chunks.attributesOnly(name),
      ...(inputs.has(name) ? [chunks.inputSchema(name)] : []),
      chunks.filter(name),
    ]);
  }

  #types(): FilePart[] {
    const used = new Set(sharedBy([...this.#schemas, ...this.#calls]));
    const declared = new Set(declarationsIn(this.#schemas).map(({ name }) => name));
    const ltree = this.project.supports("customTypes") ? [] : Object.values(LTREE_ALIASES);
    const aliases = ALL_ALIASES.filter(
      (name) =>
        !declared.has(name) &&
        (used.has(name) || (ltree.includes(name) && ltree.some((n) => used.has(n)))),
    );
    return [
      lines(...aliases.sort().map(aliasDeclaration)),
      ...declarationsIn(this.#schemas),
      helperTypes(this.project),
    ];
  }

  #validations({ library }: Validator): FilePart[] {
    const { project } = this;
    const users = [
      ...this.#aliased.map(this.#chunks.aliasValidators),
      ...this.#calls.map((call) => call.validators),
    ].flatMap((validators) => validators[library] ?? []);
    const ordered: Chunk[] = [];
    const seen = new Set<string>();
    const addAfterItsParts = (name: string): void => {
      const chunk = this.#chunks.validators(name)[library];
      if (!chunk || seen.size === seen.add(name).size) return;
      neededBy([chunk], "validatedResources").forEach(addAfterItsParts);
      ordered.push(chunk);
    };
    const embedded = [...discovery(project).declared.typescript()].filter(
      (name) => project.resource(name)?.embedded,
    );
    [...embedded, ...neededBy(users, "validatedResources")].forEach(addAfterItsParts);
    return declarationsIn([...ordered, ...users]);
  }

  #phoenixImport(): string | false {
    const { transports, phoenixImport } = this.#settings;
    return (
      transports.some(({ channel }) => channel) &&
      `import type { Channel } from ${stringLiteral(phoenixImport)};`
    );
  }

  /** A file that imports the types that it uses, and re-exports all types. */
  #dependent(
    configured: string,
    body: FilePart[],
    uses: { types: string[]; imports?: TypeScriptConfig["imports"]; library?: string | false },
  ): GeneratedFile {
    const { project, place } = this;
    const { typesFile, rpcFile } = this.#settings;
    const path = place(configured);
    const source = project.supports("splitFiles") ? typesFile : rpcFile;
    const from = specifier(project, path, place(source));
    const imports = lines(
      uses.library,
      ...userImports(project, path, body, uses.imports ?? []),
      namedList("import type", unique(uses.types), from),
    );
    return file(path, [imports, `export type * from ${from};`, ...body]);
  }

  /** A project with routes or channels alone, and no `output_file`, gets no RPC file from ash_typescript. */
  get #hasOnlyTypedModules(): boolean {
    const hasTyped = this.#routes.length + this.#channels.length > 0;
    return hasTyped && this.#actions.length === 0 && !this.#settings.namesRpcFile;
  }

  #rpcFile(): GeneratedFile {
    const { rpcFile, imports } = this.#settings;
    return this.#dependent(rpcFile, [...declarationsIn(this.#actions), ...runtime(this.project)], {
      types: ["AshRpcError", ...sharedBy(this.#actions)],
      imports,
      library: this.#phoenixImport(),
    });
  }

  #splitFiles(): GeneratedFile[] {
    const { project, place } = this;
    const { typesFile, validators, imports } = this.#settings;
    const [typesPath, types] = [place(typesFile), this.#types()];
    return [
      file(typesPath, [lines(...userImports(project, typesPath, types, imports)), ...types]),
      ...(this.#hasOnlyTypedModules ? [] : [this.#rpcFile()]),
      ...validators.map((validator) => {
        const [path, schemas] = [place(validator.file), this.#validations(validator)];
        const own = userImports(project, path, schemas, validator.imports);
        return file(path, [lines(validatorImport(validator), ...own), ...schemas]);
      }),
    ];
  }

  #singleFile(): GeneratedFile {
    const { project } = this;
    const { rpcFile, validators, imports } = this.#settings;
    const path = this.place(rpcFile);
    const body = [
      ...this.#types(),
      ...validators.flatMap((validator) => this.#validations(validator)),
      ...declarationsIn(this.#actions),
      ...runtime(project),
    ];
    const own = userImports(project, path, body, imports);
    return file(path, [
      lines(this.#phoenixImport(), ...validators.map(validatorImport), ...own),
      ...body,
    ]);
  }

  #channelsFile(): GeneratedFile | undefined {
    const { channelsFile } = this.#settings;
    const chunks = this.#channels.map(this.#chunks.channelFunctions);
    if (channelsFile === undefined || chunks.length === 0) return undefined;
    return this.#dependent(channelsFile, [...declarationsIn(chunks), CHANNEL_HELPERS], {
      types: sharedBy(chunks),
    });
  }

  #routesFile(): GeneratedFile | undefined {
    if (this.#routes.length === 0) return undefined;
    const { routes, imports } = this.#settings;
    const functions = declarationsIn(this.#routes);
    // The custom type of an argument may need an import that is configured for the RPC file.
    const known = [
      ...routes.imports,
      ...imports.filter(({ name }) => !byName(routes.imports, name)),
    ];
    const body = [...functions, ...routeRuntime(this.project, textOfParts(functions))];
    return this.#dependent(routes.file, body, { types: sharedBy(this.#routes), imports: known });
  }

  assemble(): GeneratedClient {
    const { project, place } = this;
    const { namespaceFolder, rpcFile, routes } = this.#settings;
    return {
      files: [
        ...(project.supports("splitFiles") ? this.#splitFiles() : [this.#singleFile()]),
        ...[this.#channelsFile(), this.#routesFile()].filter(isPresent),
        ...namespaceFiles(project, place, this.#actions, namespaceFolder, rpcFile),
        ...namespaceFiles(project, place, this.#routes, routes.namespaceFolder, routes.file),
      ],
      unknownTypes: new Set(neededBy([...this.#schemas, ...this.#calls], "unknowns").map(spanKey))
        .size,
    };
  }
}

export function assembleClient(project: Project, place: Placement): GeneratedClient {
  return new ClientAssembler(project, place).assemble();
}
