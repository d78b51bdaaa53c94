import { sameSignature } from "../elixir/moves";
import { booleanOf, type Term } from "../elixir/term";
import { query, queryBy, stableQuery, stableQueryBy } from "../memo";
import type { SideDescriptor } from "../sides/descriptor";
import { bySide, DEFAULT_SIDE, LIBRARIES, type Side } from "../sides/index";
import { capabilitiesOf, type Capability } from "../sides/typescript/capabilities";
import { configValue, readConfig } from "./config";
import { scriptEnvironment } from "./mix-project";
import type { Sources } from "./sources";
import { typeReader } from "./type-ref";
import { detectVersion, libraryAt } from "./library-version";

/** A project's config, and the versions of its client libraries. */
export class ProjectSettings {
  constructor(readonly sources: Sources) {}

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

  /** The version of ash_typescript. */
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

  readonly readType = typeReader(() => this.setting("ash", "custom_types"));
}
