import { invalidArgumentName } from "./invalid-argument-name";
import { invalidFieldName } from "./invalid-field-name";
import { invalidMetadataName } from "./invalid-metadata-name";
import { invalidRpcName } from "./invalid-rpc-name";
import { invalidTypeFieldName } from "./invalid-type-field-name";
import type { Rule } from "./rule";
import { unreadableSource } from "./unreadable-source";
import { unusableManifest } from "./unusable-manifest";

export const RULES: Rule[] = [
  invalidFieldName,
  invalidArgumentName,
  invalidTypeFieldName,
  invalidMetadataName,
  invalidRpcName,
  unreadableSource,
  unusableManifest,
];
