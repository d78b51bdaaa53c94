import { byName } from "../collections";
import { sameSignature } from "../elixir/moves";
import { moduleOf } from "../elixir/term";
import { query, queryBy, signatureQueryBy, stableQueryBy } from "../memo";
import { DumpReader } from "./fill-from-dump";
import type { TypeDefinition } from "./model";
import { readTypeDefinition } from "./type-definition";
import { withCustomType } from "./typescript/custom-types";
import { builtInEntry, readManifestModule } from "./typescript/manifest-module";
import { ProjectDomains } from "./project-domains";

/**
 * The model of one mix project or umbrella. Every member is a memoised query: asking is cheap,
 * and after an edit only what depended on the edited file is worked out again.
 */
export class Project extends ProjectDomains {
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
}
