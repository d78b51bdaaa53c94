import { clientNameCollision } from "./client-name-collision";
import { conflictingLoads } from "./conflicting-loads";
import { danglingName } from "./dangling-name";
import { duplicateClientName } from "./duplicate-client-name";
import { duplicateRpcName } from "./duplicate-rpc-name";
import { duplicateTypeName } from "./duplicate-type-name";
import { invalidArgumentName } from "./invalid-argument-name";
import { invalidFieldName } from "./invalid-field-name";
import { invalidGetOption } from "./invalid-get-option";
import { invalidMappingValue } from "./invalid-mapping-value";
import { invalidMetadataName } from "./invalid-metadata-name";
import { invalidOption } from "./invalid-option";
import { invalidRpcName } from "./invalid-rpc-name";
import { invalidTypeCallback } from "./invalid-type-callback";
import { invalidTypeFieldName } from "./invalid-type-field-name";
import { invalidTypedQuery } from "./invalid-typed-query";
import { metadataNameConflict } from "./metadata-name-conflict";
import { metadataShadowsField } from "./metadata-shadows-field";
import { missingExtension } from "./missing-extension";
import { missingManifestModule } from "./missing-manifest-module";
import { missingTypeName } from "./missing-type-name";
import { needlessMapping } from "./needless-mapping";
import { nonIdentifier } from "./non-identifier";
import { privateAction } from "./private-action";
import { removedSetting } from "./removed-setting";
import { reservedWord } from "./reserved-word";
import { resourceNotExposed } from "./resource-not-exposed";
import { undeclaredType } from "./undeclared-type";
import { unexposedReference } from "./unexposed-reference";
import { unknownAction } from "./unknown-action";
import { unknownIdentity } from "./unknown-identity";
import { unknownMappedField } from "./unknown-mapped-field";
import { unknownVersion } from "./unknown-version";
import { unreadableSource } from "./unreadable-source";
import { unsupportedType } from "./unsupported-type";
import { untypedStruct } from "./untyped-struct";
import { unusableManifest } from "./unusable-manifest";
import type { Rule } from "./rule";

/** In the order of the rule reference. */
export const RULES: Rule[] = [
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
  untypedStruct,
  invalidTypeCallback,
  missingManifestModule,
  unreadableSource,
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
];
