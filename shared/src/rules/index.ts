import { ASH_RULES } from "./ash-rules";
import { clientNameCollision } from "./declarations/client-name-collision";
import { duplicateClientName } from "./declarations/duplicate-client-name";
import { duplicateRpcName } from "./declarations/duplicate-rpc-name";
import { duplicateTypeName } from "./declarations/duplicate-type-name";
import { metadataNameConflict } from "./declarations/metadata-name-conflict";
import { metadataShadowsField } from "./declarations/metadata-shadows-field";
import { nonIdentifier } from "./declarations/non-identifier";
import { reservedWord } from "./declarations/reserved-word";
import { incompleteStatement } from "./dsl/incomplete-statement";
import { invalidDefault } from "./dsl/invalid-default";
import { malformedStatement } from "./dsl/malformed-statement";
import { sectionWithoutExtension } from "./dsl/section-without-extension";
import { unknownModule } from "./dsl/unknown-module";
import { unknownName } from "./dsl/unknown-name";
import { unknownWord } from "./dsl/unknown-word";
import { missingExtension } from "./exposure/missing-extension";
import { missingTypeName } from "./exposure/missing-type-name";
import { privateAction } from "./exposure/private-action";
import { resourceNotExposed } from "./exposure/resource-not-exposed";
import { unexposedReference } from "./exposure/unexposed-reference";
import { invalidMappingValue } from "./mappings/invalid-mapping-value";
import { needlessMapping } from "./mappings/needless-mapping";
import { unknownMappedField } from "./mappings/unknown-mapped-field";
import { invalidArgumentName } from "./names/invalid-argument-name";
import { invalidFieldName } from "./names/invalid-field-name";
import { invalidMetadataName } from "./names/invalid-metadata-name";
import { invalidRpcName } from "./names/invalid-rpc-name";
import { invalidTypeFieldName } from "./names/invalid-type-field-name";
import { FUNCTION_RULES } from "./functions";
import { POLICY_RULES } from "./policies/index";
import { conflictingLoads } from "./rpc-options/conflicting-loads";
import { danglingName } from "./rpc-options/dangling-name";
import { invalidGetOption } from "./rpc-options/invalid-get-option";
import { invalidOption } from "./rpc-options/invalid-option";
import { invalidTypedQuery } from "./rpc-options/invalid-typed-query";
import { unknownAction } from "./rpc-options/unknown-action";
import { unknownIdentity } from "./rpc-options/unknown-identity";
import type { Rule } from "./rule";
import { missingManifestModule } from "./setup/missing-manifest-module";
import { missingSetting } from "./setup/missing-setting";
import { partlyCheckedResource } from "./setup/partly-checked";
import { removedSetting } from "./setup/removed-setting";
import { unknownVersion } from "./setup/unknown-version";
import { unreadableSource } from "./setup/unreadable-source";
import { unusableManifest } from "./setup/unusable-manifest";
import { unusedIgnore } from "./setup/unused-ignore";
import { duplicateName } from "./structure/duplicate-name";
import { duplicatePrimaryAction } from "./structure/duplicate-primary-action";
import { invalidFieldPolicy } from "./structure/invalid-field-policy";
import { listedEmbeddedResource } from "./structure/listed-embedded-resource";
import { missingDomain } from "./structure/missing-domain";
import { missingPrimaryKey } from "./structure/missing-primary-key";
import { narrowedPrimaryRead } from "./structure/narrowed-primary-read";
import { nonAtomicAction } from "./structure/non-atomic-action";
import { nullablePrimaryKey } from "./structure/nullable-primary-key";
import { relationshipKey } from "./structure/relationship-key";
import { reservedName } from "./structure/reserved-name";
import { uncheckedIdentity } from "./structure/unchecked-identity";
import { unconfiguredDomain } from "./structure/unconfigured-domain";
import { unlistedResource } from "./structure/unlisted-resource";
import { unwritableAccept } from "./structure/unwritable-accept";
import { invalidEvent } from "./typed-modules/invalid-event";
import { invalidRoute } from "./typed-modules/invalid-route";
import { routeMount } from "./typed-modules/route-mount";
import { untypedEvent } from "./typed-modules/untyped-event";
import { invalidTypeCallback } from "./types/invalid-type-callback";
import { undeclaredType } from "./types/undeclared-type";
import { ungeneratedType } from "./types/ungenerated-type";
import { unresolvedAutoType } from "./types/unresolved-auto-type";
import { unsupportedType } from "./types/unsupported-type";
import { untypedStruct } from "./types/untyped-struct";

/** In the order of the rule reference. */
export const RULES: Rule[] = [
  unknownName,
  unknownWord,
  unknownModule,
  sectionWithoutExtension,
  malformedStatement,
  incompleteStatement,
  invalidDefault,
  duplicateName,
  duplicatePrimaryAction,
  reservedName,
  missingPrimaryKey,
  nullablePrimaryKey,
  unwritableAccept,
  relationshipKey,
  missingDomain,
  unlistedResource,
  unconfiguredDomain,
  listedEmbeddedResource,
  uncheckedIdentity,
  nonAtomicAction,
  invalidFieldPolicy,
  narrowedPrimaryRead,
  ...ASH_RULES,
  ...POLICY_RULES,
  ...FUNCTION_RULES,
  invalidFieldName,
  invalidArgumentName,
  invalidTypeFieldName,
  invalidMetadataName,
  invalidRpcName,
  unknownMappedField,
  needlessMapping,
  invalidMappingValue,
  clientNameCollision,
  metadataNameConflict,
  duplicateRpcName,
  duplicateTypeName,
  missingExtension,
  missingTypeName,
  unknownAction,
  privateAction,
  invalidGetOption,
  unknownIdentity,
  conflictingLoads,
  invalidOption,
  invalidTypedQuery,
  unsupportedType,
  ungeneratedType,
  unresolvedAutoType,
  untypedStruct,
  invalidTypeCallback,
  invalidEvent,
  untypedEvent,
  invalidRoute,
  routeMount,
  missingManifestModule,
  missingSetting,
  unreadableSource,
  partlyCheckedResource,
  removedSetting,
  resourceNotExposed,
  unexposedReference,
  reservedWord,
  nonIdentifier,
  duplicateClientName,
  undeclaredType,
  unusableManifest,
  danglingName,
  metadataShadowsField,
  unknownVersion,
  unusedIgnore,
];
