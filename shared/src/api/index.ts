/** The public API for generators. The linter lets the built-in generators import nothing else. */
export { byName, compareText, groupBy, isPresent, unique, uniqueBy } from "../collections";
export {
  comparedQueryBy,
  perOwner,
  query,
  queryBy,
  queryFor,
  stableQuery,
  stableQueryBy,
} from "../memo";
export { resolvePath } from "../paths";

export { lastSegment } from "../elixir/aliases";
export { asJavaScript, patternOf } from "../elixir/regex";
export { encloses, sameSpan, spanKey, type Span } from "../elixir/span";
export {
  atomOf,
  booleanOf,
  itemsOf,
  keyword,
  numberOf,
  stringOf,
  textOf,
  type Term,
} from "../elixir/term";

export { defineSide, type SideDefinition } from "../sides/define";
export type { Dialect } from "../sides/dialect";
export { LIBRARIES, type Side } from "../sides/index";

export { codegenPlace } from "../model/codegen-place";
export { describeVersion } from "../model/library-version";
export type * from "../model/model";
export type { Project } from "../model/project";
export type { Subject } from "../references/symbols";

export * from "../introspection/actions";
export { discovery, reachable, resourcesWithin } from "../introspection/discovery";
export * from "../introspection/error-types";
export * from "../introspection/fields";
export { definitionsOf, membersIn, membersOf, partsOf } from "../introspection/shape";
export type { Container, Member, Scalar, Shape, ShapeOf } from "../introspection/shape";
export {
  itemShape,
  shapeOf,
  shapesWithin,
  typeTree,
  type TypeNode,
} from "../introspection/traversal";

export { clientNames, formatterDoubt, type ClientNames } from "../naming/client-names";
export {
  formatName,
  lowerFirst,
  parseName,
  upperFirst,
  type Formatter,
} from "../naming/formatters";
export { chosenType, declaredAlias, overrideIn } from "../naming/type-overrides";
export { wireNames, type WireNames } from "../naming/wire-names";

export * from "../contract/contract";
export * from "../contract/limits";
export { loadsOf, type Load } from "../contract/loads";
export * from "../contract/operators";
export { SelectionReader, type Selected } from "../contract/selection";
export { configuredEndpoint, endpointPath } from "../rpc/paths";

export * from "../generators/generator";
export * from "../generators/layout";
export * from "../generators/unit-writer";
export * from "../generators/units";

// What only ash_typescript has: channels, routes, validators and type aliases.
export {
  activeChannels,
  channelContract,
  payloadName,
  type ChannelContract,
  type ChannelEvent,
} from "../contract/typescript/channels";
export {
  activeRoutes,
  PATH_PARAMETER,
  routeNames,
  type RouteContract,
} from "../contract/typescript/routes";
export { declaredFields, hasSubFields } from "../contract/typescript/declared-fields";
export { whyTooOld } from "../contract/typescript/old-versions";
export { valibotScalar, validatorLimit } from "../contract/typescript/validator-limits";
export { schemaName, validatorsOf, type Validator } from "../contract/typescript/validators";
export { publicationsOf } from "../model/publications";
export { routerName } from "../model/typescript/router";
export type { Route } from "../model/typescript/typed-controller";
export { typedModuleNames } from "../model/typescript/typed-modules";
export {
  aliasOf,
  ALL_ALIASES,
  beneath,
  LTREE_ALIASES,
  VECTOR_ALIAS,
} from "../naming/typescript/aliases";
export { isIdentifier, isReservedTypeName, isReservedWord } from "../naming/validity";
