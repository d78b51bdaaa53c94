import { posix } from "node:path";
import { builders } from "prettier/doc";
import { compareText, groupBy, isPresent, unique } from "../../collections";
import { spanKey } from "../../elixir/span";
import { discovery, reachable } from "../../introspection/discovery";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { ALL_ALIASES, LTREE_ALIASES } from "../../naming/typescript/aliases";
import { resolvePath } from "../../paths";
import {
  joinSnippets,
  SIGNATURE,
  type GeneratedClient,
  type GeneratedFile,
  type Placement,
  type Snippet,
} from "../generator";
import { neededBy, type Chunk } from "./chunk";
import { chunksOf, type ActionChunk } from "./chunks";
import { aliasDeclaration, helperTypes } from "./helper-types";
import { Marker } from "./print";
import { runtime } from "./runtime";
import { settingsOf, type TypeScriptConfig } from "./settings";
import { identifier, stringLiteral } from "./syntax";

const { group, ifBreak, indent, join, line } = builders;

const HEADER = `// ${SIGNATURE}. Edit the Ash resources, not this file.`;

/** ash_typescript looks for this exact line too, so either tool keeps the code below it. */
const KEEP_BELOW =
  "// --- Custom code below this line is preserved on regeneration (do not edit this line) ---";

type Part = Snippet | string;

function file(path: string, parts: Part[]): GeneratedFile {
  const { text, marks } = joinSnippets([HEADER, ...parts.filter((part) => part !== "")], "\n\n");
  return { path, text: `${text}\n`, marks };
}

function namedList(keywords: string, names: string[], from: string): string {
  if (names.length === 0) return "";
  const list =
    names.length === 1
      ? [" ", names, " "]
      : [indent([line, join([",", line], names.toSorted())]), ifBreak(","), line];
  return new Marker().print(group([keywords, " {", list, "} from ", from, ";"])).text;
}

const declarationsIn = (chunks: Chunk[]) => chunks.flatMap(({ declarations }) => declarations);
const sharedBy = (chunks: Chunk[]) => new Set(neededBy(chunks, "shared"));
const lines = (parts: (string | false)[]) => parts.filter((part) => part).join("\n");

class ClientAssembler {
  readonly #settings: TypeScriptConfig;
  readonly #chunks;
  readonly #actions: ActionChunk[];
  readonly #schemas: Chunk[];
  /** The modules of the custom types that have a name of their own. */
  readonly #aliased: string[];

  constructor(
    private readonly project: Project,
    private readonly place: Placement,
  ) {
    this.#settings = settingsOf(project);
    this.#chunks = chunksOf(project);
    this.#actions = project.exposedResourceNames
      .typescript()
      .toSorted()
      .flatMap(this.#chunks.actions);
    if (project.supports("manifestTypes"))
      this.#actions.sort((a, b) => compareText(a.rpc.name, b.rpc.name));
    const schemas = this.#schemaChunks();
    this.#aliased = reachable(neededBy([...schemas, ...this.#actions], "aliases"), (module) =>
      neededBy([this.#chunks.alias(module)], "aliases"),
    );
    this.#schemas = [...this.#aliased.map(this.#chunks.alias), ...schemas];
  }

  #schemaChunks(): Chunk[] {
    const { project } = this;
    const chunks = this.#chunks;
    const names = discovery(project).mentioned.typescript();
    // Input schemas refer to each other, so those that are needed are found by following them.
    const inputs = new Set(names.filter((name) => project.resource(name)?.embedded));
    const needed = sharedBy(this.#actions);
    const isNeeded = (name: string) =>
      needed.has(identifier(`${this.#typeName(name)}InputSchema`, true));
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

  #typeName(module: string): string {
    const resource = this.project.resource(module);
    return resource ? clientNames(this.project, "typescript").resourceType(resource) : "";
  }

  /** The specifier by which one file imports another. */
  #specifier(from: string, to: string): string {
    const absolute = (path: string) =>
      posix.resolve("/", resolvePath(this.#settings.place.base, path));
    const relative = posix
      .relative(posix.dirname(absolute(from)), absolute(to))
      .replace(/\.tsx?$/, "");
    return stringLiteral(relative.startsWith("../") ? relative : `./${relative}`);
  }

  #userImports(path: string, body: Part[], imports = this.#settings.imports): string[] {
    const text = body.map((part) => (typeof part === "string" ? part : part.text)).join("");
    const specifier = (target: string) =>
      this.project.supports("splitFiles") ? this.#specifier(path, target) : stringLiteral(target);
    return imports
      .filter(({ name }) => text.includes(name))
      .map(
        ({ name, file: target }) => `import * as ${identifier(name)} from ${specifier(target)};`,
      );
  }

  #types(): Part[] {
    const used = sharedBy([...this.#schemas, ...this.#actions]);
    const declared = new Set(declarationsIn(this.#schemas).map(({ name }) => name));
    const ltree = this.project.supports("customTypes") ? [] : Object.values(LTREE_ALIASES);
    const aliases = ALL_ALIASES.filter(
      (name) =>
        !declared.has(name) &&
        (used.has(name) || (ltree.includes(name) && ltree.some((n) => used.has(n)))),
    );
    return [
      lines(aliases.sort().map(aliasDeclaration)),
      ...declarationsIn(this.#schemas),
      helperTypes(this.project),
    ];
  }

  #calls(): Part[] {
    return [
      ...declarationsIn(this.#actions),
      ...runtime(this.#settings, clientNames(this.project, "typescript")),
    ];
  }

  #zodSchemas(): Part[] {
    if (!this.#settings.zod) return [];
    const { project } = this;
    const users = [
      ...this.#aliased.map(this.#chunks.aliasSchema),
      ...this.#actions.map((action) => action.zod).filter(isPresent),
    ];
    const ordered: Chunk[] = [];
    const seen = new Set<string>();
    const addAfterItsParts = (name: string): void => {
      if (seen.size === seen.add(name).size) return;
      const chunk = this.#chunks.zod(name);
      neededBy([chunk], "zodSchemas").forEach(addAfterItsParts);
      ordered.push(chunk);
    };
    const embedded = [...discovery(project).declared.typescript()].filter(
      (name) => project.resource(name)?.embedded,
    );
    [...embedded, ...neededBy(users, "zodSchemas")].forEach(addAfterItsParts);
    return declarationsIn([...ordered, ...users]);
  }

  #libraryImports(): Record<"channel" | "zod", string | false> {
    const { transports, phoenixImport, zod } = this.#settings;
    return {
      channel:
        transports.some(({ channel }) => channel) &&
        `import type { Channel } from ${stringLiteral(phoenixImport)};`,
      zod: zod !== undefined && `import { z } from ${stringLiteral(zod.from)};`,
    };
  }

  #splitFiles(): GeneratedFile[] {
    const { typesFile, rpcFile, zod } = this.#settings;
    const [typesPath, rpcPath] = [this.place(typesFile), this.place(rpcFile)];
    const [types, calls, schemas] = [this.#types(), this.#calls(), this.#zodSchemas()];
    const libraries = this.#libraryImports();
    const fromTypes = this.#specifier(rpcPath, typesPath);
    const rpcImports = lines([
      libraries.channel,
      ...this.#userImports(rpcPath, calls),
      namedList("import type", unique(["AshRpcError", ...sharedBy(this.#actions)]), fromTypes),
    ]);
    const zodFile = (path: string) =>
      file(path, [
        lines([libraries.zod, ...this.#userImports(path, schemas, zod?.imports)]),
        ...schemas,
      ]);
    return [
      file(typesPath, [lines(this.#userImports(typesPath, types)), ...types]),
      file(rpcPath, [rpcImports, `export type * from ${fromTypes};`, ...calls]),
      ...(zod ? [zodFile(this.place(zod.file))] : []),
    ];
  }

  #singleFile(): GeneratedFile {
    const path = this.place(this.#settings.rpcFile);
    const body = [...this.#types(), ...this.#zodSchemas(), ...this.#calls()];
    return file(path, [
      lines([...Object.values(this.#libraryImports()), ...this.#userImports(path, body)]),
      ...body,
    ]);
  }

  #namespaceFiles(): GeneratedFile[] {
    const { namespaceFolder, rpcFile, zod } = this.#settings;
    if (namespaceFolder === undefined) return [];
    const namespaces = groupBy(
      this.#actions.filter(({ rpc }) => rpc.namespace),
      ({ rpc }) => rpc.namespace ?? "",
    );
    return [...namespaces].map(([namespace, actions]) => {
      // A namespace is a name, so it may not climb out of its folder.
      const path = this.place(
        posix.join(namespaceFolder, posix.join("/", `${namespace.replaceAll("\\", "/")}.ts`)),
      );
      const exported = (chunks: Chunk[], kind: string) =>
        declarationsIn(chunks)
          .filter((d) => d.exported === kind)
          .map(({ name }) => name);
      const from = this.#specifier(path, this.place(rpcFile));
      const schemas = exported(actions.map((action) => action.zod).filter(isPresent), "value");
      const parts = [
        namedList("export type", exported(actions, "type"), from),
        namedList("export", exported(actions, "value"), from),
        zod
          ? namedList(
              "export",
              schemas,
              this.project.supports("splitFiles")
                ? this.#specifier(path, this.place(zod.file))
                : from,
            )
          : "",
        KEEP_BELOW,
      ];
      return { ...file(path, parts), keepBelow: KEEP_BELOW };
    });
  }

  assemble(): GeneratedClient {
    return {
      files: [
        ...(this.project.supports("splitFiles") ? this.#splitFiles() : [this.#singleFile()]),
        ...this.#namespaceFiles(),
      ],
      unknownTypes: new Set(neededBy([...this.#schemas, ...this.#actions], "unknowns").map(spanKey))
        .size,
    };
  }
}

export function assembleClient(project: Project, place: Placement): GeneratedClient {
  return new ClientAssembler(project, place).assemble();
}
