import { byName, groupBy, isPresent, unique } from "../collections";
import { DSL_KINDS } from "../dsl/known";
import { expand } from "../elixir/expand";
import { onlyMoved, sameSignature } from "../elixir/moves";
import type { Environment } from "../elixir/scope";
import type { Span } from "../elixir/span";
import { atomOf, booleanOf, gapIn, itemsOf, moduleOf, nil, type Term } from "../elixir/term";
import {
  cyclicQueryBy,
  membership,
  query,
  queryBy,
  signatureQueryBy,
  stableQuery,
  stableQueryBy,
} from "../memo";
import type { SideDescriptor } from "../sides/descriptor";
import { bySide, DEFAULT_SIDE, LIBRARIES, type Side } from "../sides/index";
import { capabilitiesOf, type Capability } from "../sides/typescript/capabilities";
import { configValue, readConfig } from "./config";
import { type Dsl, readDsl } from "./dsl-module";
import { DslPackages } from "./dsl-packages";
import { findUse, signatureOf, type ExpandedModule } from "./expanded-module";
import { DumpReader } from "./fill-from-dump";
import { TypeInference } from "./infer-types";
import { readManifestDump } from "./manifest-dump";
import { scriptEnvironment } from "./mix-project";
import type { Domain, ExposedResource, Resource, TypeDefinition } from "./model";
import { ModuleIndex } from "./module-index";
import { possibleAdditions } from "./possible-additions";
import { readDomain } from "./read-domain";
import { readResource } from "./read-resource";
import type { Sources } from "./sources";
import { enumValues, readTypeDefinition } from "./type-definition";
import { typeReader } from "./type-ref";
import { withCustomType } from "./typescript/custom-types";
import { builtInEntry, readManifestModule } from "./typescript/manifest-module";
import { detectVersion, libraryAt } from "./library-version";

/**
 * The model of one mix project or umbrella. Every member is a memoised query: asking is cheap,
 * and after an edit only what depended on the edited file is worked out again.
 */
export class Project {
  readonly index: ModuleIndex;
  /** @internal */
  readonly packages: DslPackages;
  /** @internal */
  readonly environment: Environment;

  constructor(readonly sources: Sources) {
    this.index = new ModuleIndex(sources);
    this.packages = new DslPackages(sources);
    this.environment = {
      mixEnv: sources.mixEnv,
      module: (name) => this.module(name)?.expansion,
      libraryCall: (module, name, args, at) => this.#libraryCall(module, name, args, at),
    };
  }

  readonly config = query(() =>
    readConfig(
      this.sources.mixProjects()[0].configFile,
      (file) => this.sources.summary(file),
      scriptEnvironment(this.sources.mixEnv),
    ),
  );

  /** A setting with its true spans, to point at. A query that asks runs again after any config edit. */
  writtenSetting(app: string, key: string): Term | undefined {
    return configValue(this.config(), app, key);
  }

  /** The value of a setting. Moving it in its file reruns no query, so its spans may be out of date. */
  setting(app: string, key: string): Term | undefined {
    return this.#settingsOf(app)(key);
  }

  readonly #settingsOf = queryBy((app) =>
    stableQueryBy((key) => this.writtenSetting(app, key), sameSignature),
  );

  /** Whether a setting that the config does not show is surely not set. */
  readonly hasWholeConfig = stableQuery(() => {
    const { files, unknowns, isWhole } = this.config();
    return files.length > 0 && unknowns.length === 0 && isWhole;
  });

  flag(app: string, key: string, fallback: boolean): boolean {
    return booleanOf(this.setting(app, key)) ?? fallback;
  }

  /** The version of each side's library. */
  readonly versions = bySide((side) =>
    stableQuery(() =>
      detectVersion(
        this.sources,
        side,
        () => this.setting(LIBRARIES[side].app, "manifest") !== undefined,
      ),
    ),
  );

  /** That of ash_typescript. */
  readonly version = this.versions[DEFAULT_SIDE];

  /** A side's library as it is in the version that the project has. */
  library(side: Side): SideDescriptor {
    return this.#libraries[side]();
  }

  readonly #libraries = bySide((side) =>
    query(() => libraryAt(side, this.versions[side]().number)),
  );

  /** Whether the client library of a side behaves in some way, in the version that the project has. */
  supports(capability: Capability, side = DEFAULT_SIDE): boolean {
    return this.#capabilities[side]().has(capability);
  }

  readonly #capabilities = bySide((side) =>
    query(() => capabilitiesOf(LIBRARIES[side].behavesLike ?? this.version().number)),
  );

  readonly hasTypescriptClient = stableQuery(
    () => this.exposedResourceNames.typescript().length > 0,
  );

  readonly manifestModule = query(() => {
    const name = moduleOf(this.setting("ash_typescript", "manifest"));
    const module = name === undefined ? undefined : this.module(name);
    return module && readManifestModule(module);
  });

  /** How the manifest module, and the library itself, declare a type. */
  readonly customType = stableQueryBy((name) => {
    if (!this.supports("customTypes") || !this.hasTypescriptClient()) return undefined;
    return {
      declared: byName(this.manifestModule()?.customTypes, name),
      builtIn: builtInEntry(name, { file: `${this.sources.root}/mix.exs`, start: 0, end: 0 }),
    };
  });

  readonly readType = typeReader(() => this.setting("ash", "custom_types"));

  /** @internal Its type would make the published declarations depend on Zod. */
  readonly dump = query(() => {
    const file = this.sources.manifestFile();
    const text = this.sources.text(file);
    return text === undefined ? undefined : readManifestDump(file, text);
  });

  readonly module = cyclicQueryBy(
    (name): ExpandedModule | undefined => {
      const syntax = this.index.syntax(name);
      if (!syntax) return undefined;
      const source = { name, aliases: syntax.aliases, body: syntax.takeBody() };
      return { syntax, expansion: expand(source, this.environment) };
    },
    (old, now) =>
      old?.syntax.damaged === now?.syntax.damaged && onlyMoved(old?.expansion, now?.expansion),
  );

  /** What a rule about one module reads of another, such as a change or an enum. */
  readonly signature = signatureQueryBy((name) => {
    const module = this.module(name);
    return module && signatureOf(module);
  }, sameSignature);

  #libraryCall(module: string, name: string, args: Term[], at: Span): Term | undefined {
    if (module === "Application" && /^(compile_env!?|get_env|fetch_env!)$/.test(name)) {
      const [app, key] = [atomOf(args[0])?.name, atomOf(args[1])?.name ?? moduleOf(args[1])];
      return app && key ? (this.writtenSetting(app, key) ?? args[2] ?? nil(at)) : undefined;
    }
    const source = name === "values" && args.length === 0 ? this.module(module) : undefined;
    return source && enumValues(source);
  }

  /** @internal The words of a resource or domain, with the schema that they are judged by. */
  readonly dsl = queryBy((name): Dsl | undefined => {
    const [module, kind] = [this.module(name), this.#kind(name)];
    const use = module && kind && findUse(module, kind);
    return use && readDsl(kind, module, use, this);
  });

  readonly #declaredResource = signatureQueryBy((name): Resource | undefined => {
    const module = this.#kind(name) === "Ash.Resource" ? this.module(name) : undefined;
    const dsl = module && this.dsl(name);
    if (!dsl) return undefined;
    const defaultKeyType = this.setting("ash", "default_belongs_to_type");
    return readResource(module, dsl, this.signature, { readType: this.readType, defaultKeyType });
  }, sameSignature);

  readonly resource = queryBy((name): Resource | undefined => {
    const declared = this.#declaredResource(name);
    const dump = this.dump();
    const dumped = dump?.resources.get(name);
    if (!declared) {
      // A module that went missing from the project's own namespace was deleted since the dump.
      const foreign = dump && dumped && !this.module(name) && this.#isForeign(name);
      return foreign ? new DumpReader(this.readType, dump.at).resource(dumped) : undefined;
    }
    const inference = new TypeInference(this.#declaredResource, this.readType);
    const fields = declared.fields.map((field) => {
      const type = inference.typeOf(declared, field);
      return field.kind === "relationship" || !type || type === field.type
        ? field
        : { ...field, type };
    });
    const resource = { ...declared, fields };
    if (!dumped) return resource;
    const reader = new DumpReader(this.readType, resource.useAt);
    return reader.fill(resource, dumped, possibleAdditions(resource, this.module));
  });

  #isForeign(module: string): boolean {
    const owner = this.#declaredResource(module.replace(/\.\w+$/, ""));
    const namespace = `${module.split(".")[0] ?? ""}.`;
    // An extension may define a module under the resource that uses it, as `User.Version`.
    return owner !== undefined || !this.resourceNames().some((name) => name.startsWith(namespace));
  }

  readonly domain = signatureQueryBy((name): Domain | undefined => {
    const dsl = this.#kind(name) === "Ash.Domain" ? this.dsl(name) : undefined;
    return dsl && readDomain(dsl.module);
  }, sameSignature);

  readonly typeDefinition = queryBy((name): TypeDefinition | undefined => {
    const [written, entries] = [this.#writtenType(name), this.customType(name)];
    return entries ? withCustomType(written, entries, this.readType) : written;
  });

  readonly #writtenType = signatureQueryBy((name): TypeDefinition | undefined => {
    const module = this.module(name);
    if (module) return readTypeDefinition(module, this.environment, this.readType);
    const dump = this.dump();
    const dumped = dump?.types.get(name);
    return dump && dumped && new DumpReader(this.readType, dump.at).typeDefinition(name, dumped);
  }, sameSignature);

  readonly #kind = queryBy((name) => {
    const module = this.module(name);
    return module && DSL_KINDS.find((kind) => findUse(module, kind));
  });

  #namesOfKind(kind: string, files: string[]): string[] {
    const modules = files.flatMap((file) => this.index.modulesIn(file));
    return unique(modules.filter((name) => this.#kind(name) === kind)).sort();
  }

  readonly resourceNames = stableQuery(() =>
    this.#namesOfKind("Ash.Resource", this.index.dslFiles()),
  );
  readonly domainNames = stableQuery(() =>
    this.#namesOfKind("Ash.Domain", this.index.domainFiles()),
  );

  #domainsSetting(app: string | undefined): Term | undefined {
    return app === undefined ? undefined : this.setting(app, "ash_domains");
  }

  /** An application's `ash_domains`, if it has that setting. */
  domainsListedBy(app: string | undefined): string[] | undefined {
    const domains = this.#domainsSetting(app);
    return domains && itemsOf(domains).flatMap((domain) => moduleOf(domain) ?? []);
  }

  /** Each application's `ash_domains`, in order. Absent where none can be read from config. */
  readonly configuredDomains = stableQuery((): string[][] | undefined => {
    const apps = this.sources.mixProjects().map(({ app }) => app);
    const lists = apps.map((app) => this.#domainsSetting(app)).filter(isPresent);
    if (lists.length === 0 || lists.some(gapIn)) return undefined;
    return apps.map((app) => this.domainsListedBy(app)).filter(isPresent);
  });

  /** The domains that codegen looks at. */
  readonly activeDomainNames = stableQuery(() =>
    unique(this.configuredDomains()?.flat() ?? this.domainNames()),
  );

  readonly isActiveDomain = membership(this.activeDomainNames);

  readonly #isComplete = queryBy((domain) => this.domain(domain)?.gaps.length === 0);

  /** Whether all that is exposed is known, so that a rule may say that something is not. */
  readonly domainsAreComplete = stableQuery(() => this.activeDomainNames().every(this.#isComplete));

  readonly #exposedNames = bySide((side) =>
    stableQueryBy((domain) =>
      unique(this.domain(domain)?.exposed[side].map(({ name }) => name) ?? []),
    ),
  );

  readonly #exposingDomains = bySide((side) => {
    const all = query(() => {
      const domains = unique([...this.activeDomainNames(), ...this.domainNames()]);
      const pairs = domains.flatMap((domain) =>
        this.#exposedNames[side](domain).map((name) => ({ name, domain })),
      );
      return groupBy(pairs, ({ name }) => name);
    });
    return stableQueryBy((name) => all().get(name) ?? []);
  });

  /** The `resource` blocks that expose a resource, in any domain, configured or not. */
  blocksExposing(side: Side, resource: string): ExposedResource[] {
    const exposing = this.#exposingDomains[side](resource);
    return exposing
      .flatMap(({ domain }) => this.domain(domain)?.exposed[side] ?? [])
      .filter(({ name }) => name === resource);
  }

  /** The resources that codegen finds in a side's RPC section. */
  readonly exposedResourceNames = bySide((side) =>
    stableQuery(() => unique(this.activeDomainNames().flatMap(this.#exposedNames[side]))),
  );
}
