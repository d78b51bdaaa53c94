import { unique } from "../collections";
import { DSL_KINDS } from "../dsl/known";
import { expand } from "../elixir/expand";
import { onlyMoved, sameSignature } from "../elixir/moves";
import type { Environment } from "../elixir/scope";
import type { Span } from "../elixir/span";
import type { Term } from "../elixir/term";
import {
  cyclicQueryBy,
  query,
  queryBy,
  signatureQueryBy,
  stableQuery,
  stableQueryBy,
} from "../memo";
import { callApplication } from "./config-calls";
import { type Dsl, readDsl } from "./dsl-module";
import { DslPackages } from "./dsl-packages";
import { findUse, signatureOf, type ExpandedModule } from "./expanded-module";
import { readExtensionEffect } from "./extension-effect";
import { DumpReader } from "./fill-from-dump";
import { TypeInference } from "./infer-types";
import { readManifestDump } from "./manifest-dump";
import type { Domain, Resource } from "./model";
import { ModuleIndex } from "./module-index";
import { possibleAdditions } from "./possible-additions";
import { readDomain } from "./read-domain";
import { readResource } from "./read-resource";
import { enumValues } from "./type-definition";
import { ProjectSettings } from "./project-settings";

/** A project's modules by name: each expanded, bound to its DSL, and read as a resource or a domain. */
export class ProjectModules extends ProjectSettings {
  readonly index = new ModuleIndex(this.sources);
  /** @internal */
  readonly packages = new DslPackages(this.sources);
  /** @internal */
  readonly environment: Environment = {
    mixEnv: this.sources.mixEnv,
    module: (name) => this.module(name)?.expansion,
    libraryCall: (module, name, args, at) => this.#libraryCall(module, name, args, at),
  };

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

  /** The part of a module that a rule about another module may read, as of a change or an enum. */
  readonly signature = signatureQueryBy((name) => {
    const module = this.module(name);
    return module && signatureOf(module);
  }, sameSignature);

  /** @internal What an extension that is not modelled may do to a resource. */
  readonly extensionEffect = stableQueryBy((name) => readExtensionEffect(name, this.module));

  #libraryCall(module: string, name: string, args: Term[], at: Span): Term | undefined {
    if (module === "Application") return callApplication(this.config, name, args, at);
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
    return readResource(module, dsl, this.extensionEffect, {
      readType: this.readType,
      defaultKeyType,
    });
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
    return reader.fill(resource, dumped, possibleAdditions(resource, this.extensionEffect));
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

  readonly #kind = stableQueryBy((name) => {
    const module = this.module(name);
    return module && DSL_KINDS.find((kind) => findUse(module, kind));
  });

  #namesOfKind(kind: string, files: string[]): string[] {
    // Each file is expanded before the next is parsed, so that only one file's syntax is held at a time.
    const ofKind = (file: string) =>
      this.index.modulesIn(file).filter((name) => this.#kind(name) === kind);
    return unique(files.flatMap(ofKind)).sort();
  }

  readonly resourceNames = stableQuery(() =>
    this.#namesOfKind("Ash.Resource", this.index.dslFiles()),
  );
  readonly domainNames = stableQuery(() =>
    this.#namesOfKind("Ash.Domain", this.index.domainFiles()),
  );
}
