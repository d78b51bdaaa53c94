import { groupBy, NONE } from "../collections";
import type { PackageDescription } from "../dsl/description";
import { CORE_PACKAGES, dslsOfSide, optionListing, type DslKind } from "../dsl/known";
import type { StepFamily, Meaning, SectionMeanings } from "../dsl/meaning";
import { ASH_MEANINGS } from "../dsl/meanings/ash";
import { ASH_BUILT_INS, type BuiltIn } from "../dsl/meanings/built-ins";
import { meaningsOfSide } from "../dsl/meanings/clients";
import { isBuiltInSide, LIBRARIES, SIDES } from "../sides";
import { admin } from "./admin";
import { ai } from "./ai";
import { archival } from "./archival";
import { authentication } from "./authentication";
import { cloak } from "./cloak";
import { doubleEntry } from "./double-entry";
import { ashEvents } from "./events";
import { graphql } from "./graphql";
import { jsonApi } from "./json-api";
import { money } from "./money";
import { oban } from "./oban";
import type { Extension, Package } from "./package";
import { paperTrail } from "./paper-trail";
import { phoenix } from "./phoenix";
import { postgres } from "./postgres";
import { rateLimiter } from "./rate-limiter";
import { sqlite } from "./sqlite";
import { stateMachine } from "./state-machine";
import { translation } from "./translation";
import { uuid } from "./uuid";

/** In the order in which their extensions add to a resource. */
export const PACKAGES: Package[] = [
  uuid,
  doubleEntry,
  translation,
  stateMachine,
  authentication,
  ai,
  archival,
  paperTrail,
  ashEvents,
  oban,
  cloak,
  graphql,
  jsonApi,
  postgres,
  sqlite,
  admin,
  phoenix,
  rateLimiter,
  money,
];

const EXTENSIONS = PACKAGES.flatMap(({ extensions = [] }) => extensions);

/** The modelled extensions among those that a resource lists. */
export function modelled(listed: readonly string[]): Extension[] {
  return EXTENSIONS.filter(({ module }) => listed.includes(module));
}

/** These packages add no field, action or extension to a resource, beyond what is modelled. */
const READ_ONLY =
  /^(Ash|AshTypescript|AshKotlinMultiplatform|AshGraphql|AshJsonApi|AshPostgres|AshJason|AshNeo4j|AshOutstanding)(\.|$)/;

/** Whether Ash Lens knows everything that an extension adds to a resource, without reading its source. */
export function isFamiliar(extension: string): boolean {
  return (
    READ_ONLY.test(extension) ||
    modelled([extension]).length > 0 ||
    knownDsls().some(({ module }) => module === extension)
  );
}

export const BUILT_INS = [...ASH_BUILT_INS, ...PACKAGES.flatMap(({ builtIns = [] }) => builtIns)];

const BUILT_INS_BY_NAME = groupBy(BUILT_INS, ({ name }) => name);

/** One name may be a built-in of several families, as `after_action` is a change and a preparation. */
export const builtInsNamed = (name: string): BuiltIn[] => BUILT_INS_BY_NAME.get(name) ?? NONE;

/** The built-in of a name, preferably of the given family. Otherwise it is the first of any family. */
export function builtInFor(name: string, family: StepFamily): BuiltIn | undefined {
  const namesakes = builtInsNamed(name);
  return namesakes.find((one) => one.family === family) ?? namesakes[0];
}

const MEANINGS = new Map(
  [ASH_MEANINGS, ...PACKAGES.map(({ meanings = {} }) => meanings)].flatMap((all) =>
    Object.entries(all),
  ),
);

/** The constraints of a type that a known package defines. */
export function constraintsOfType(module: string): Meaning | undefined {
  return PACKAGES.find(({ constraints = {} }) => Object.hasOwn(constraints, module))?.constraints?.[
    module
  ];
}

/**
 * The meanings of a section's options, even if no schema describes the section. A section of an unknown package `app`
 * gets no meanings from a known section of the same name.
 */
export function meaningsOf(section: string, app?: string): SectionMeanings {
  if (app !== undefined && !Object.hasOwn(KNOWN_PACKAGES, app))
    return meaningsOfSide(section) ?? {};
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

/** The DSLs that both a resource and a domain may use. */
const SERVES_BOTH = new Set([
  ...SHIPPED_DSLS.map(({ module }) => module).filter((one) => optionListing(one) === "authorizers"),
  ...PACKAGES.flatMap(({ servesBoth = [] }) => servesBoth),
]);

/** The known DSLs that a resource, or a domain, may use. */
export function knownDslsOf(kind: DslKind) {
  const isForDomain = (module: string) =>
    /\.(Domain|Rpc)$/.test(module) || SIDES.some((side) => LIBRARIES[side].rpcExtension === module);
  return knownDsls().filter(
    ({ module }) => SERVES_BOTH.has(module) || isForDomain(module) === (kind === "Ash.Domain"),
  );
}

/** The known extension that gives a resource or a domain some section. */
export function extensionWithSection(kind: DslKind, section: string): string | undefined {
  return knownDslsOf(kind).find(({ description }) => Object.hasOwn(description, section))?.module;
}
