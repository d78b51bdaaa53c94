import type { PackageDescription } from "../dsl/description";
import { CORE_PACKAGES, dslsOfSide, optionListing, type DslKind } from "../dsl/known";
import type { SectionMeanings } from "../dsl/meaning";
import { ASH_MEANINGS } from "../dsl/meanings/ash";
import { ASH_BUILT_INS } from "../dsl/meanings/built-ins";
import { meaningsOfSide } from "../dsl/meanings/clients";
import { isBuiltInSide, LIBRARIES, SIDES } from "../sides";
import { archival } from "./archival";
import { authentication } from "./authentication";
import { cloak } from "./cloak";
import { graphql } from "./graphql";
import { jsonApi } from "./json-api";
import { oban } from "./oban";
import type { Extension, Package } from "./package";
import { paperTrail } from "./paper-trail";
import { postgres } from "./postgres";
import { stateMachine } from "./state-machine";

/** In the order in which their extensions add to a resource. */
export const PACKAGES: Package[] = [
  stateMachine,
  authentication,
  archival,
  paperTrail,
  oban,
  cloak,
  graphql,
  jsonApi,
  postgres,
];

const EXTENSIONS = PACKAGES.flatMap(({ extensions = [] }) => extensions);

/** The modelled extensions among those that a resource lists. */
export function modelled(listed: readonly string[]): Extension[] {
  return EXTENSIONS.filter(({ module }) => listed.includes(module));
}

export const BUILT_INS = [...ASH_BUILT_INS, ...PACKAGES.flatMap(({ builtIns = [] }) => builtIns)];

const MEANINGS = new Map(
  [ASH_MEANINGS, ...PACKAGES.map(({ meanings = {} }) => meanings)].flatMap((all) =>
    Object.entries(all),
  ),
);

/** What the options of a section mean, also where its words are not described. */
export function meaningsOf(section: string): SectionMeanings {
  return MEANINGS.get(section) ?? meaningsOfSide(section) ?? {};
}

/** The words that ship with Ash Lens, by application. */
export const KNOWN_PACKAGES: Record<string, PackageDescription> = {
  ...CORE_PACKAGES,
  ...Object.fromEntries(PACKAGES.flatMap(({ app, words }) => (words ? [[app, words]] : []))),
};

const SHIPPED_DSLS = Object.entries(KNOWN_PACKAGES).flatMap(([app, { extensions }]) =>
  Object.entries(extensions).map(([module, description]) => ({ app, module, description })),
);

export function knownDsls() {
  const added = SIDES.filter((side) => !isBuiltInSide(side));
  return added.length > 0 ? [...SHIPPED_DSLS, ...added.flatMap(dslsOfSide)] : SHIPPED_DSLS;
}

/** The known DSLs that a resource, or a domain, may use. */
export function knownDslsOf(kind: DslKind) {
  const isForDomain = (module: string) =>
    /\.(Domain|Rpc)$/.test(module) || SIDES.some((side) => LIBRARIES[side].rpcExtension === module);
  return knownDsls().filter(
    ({ module }) =>
      optionListing(module) === "authorizers" || isForDomain(module) === (kind === "Ash.Domain"),
  );
}

/** The known extension that gives a resource or a domain some section. */
export function extensionWithSection(kind: DslKind, section: string): string | undefined {
  return knownDslsOf(kind).find(({ description }) => Object.hasOwn(description, section))?.module;
}
