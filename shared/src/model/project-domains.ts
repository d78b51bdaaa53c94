import { groupBy, isPresent, unique } from "../collections";
import { gapIn, itemsOf, moduleOf, type Term } from "../elixir/term";
import { membership, query, queryBy, stableQuery, stableQueryBy } from "../memo";
import { bySide, type Side } from "../sides/index";
import type { ExposedResource } from "./model";
import { ProjectModules } from "./project-modules";

/** The domains that codegen looks at, and the resources that they expose to each client library. */
export class ProjectDomains extends ProjectModules {
  #domainsSetting(app: string | undefined): Term | undefined {
    return app === undefined ? undefined : this.setting(app, "ash_domains");
  }

  /** An application's `ash_domains`, if it has that setting. */
  domainsListedBy(app: string | undefined): string[] | undefined {
    const domains = this.#domainsSetting(app);
    return domains && itemsOf(domains).map(moduleOf).filter(isPresent);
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

  readonly hasTypescriptClient = stableQuery(
    () => this.exposedResourceNames.typescript().length > 0,
  );
}
