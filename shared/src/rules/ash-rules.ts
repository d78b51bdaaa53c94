import { invalidGenericAction } from "./actions/invalid-generic-action";
import { missingPrimaryAction } from "./actions/missing-primary-action";
import { invalidExpression } from "./expressions/invalid-expression";
import { missingExpr } from "./expressions/missing-expr";
import { extensionRequirement } from "./extensions/extension-requirement";
import type { Rule } from "./rule";
import { invalidFunction } from "./steps/invalid-function";
import { missingCallback } from "./steps/missing-callback";
import { wrongKind } from "./steps/wrong-kind";
import { invalidAggregate } from "./structure/invalid-aggregate";
import { invalidRelationship } from "./structure/invalid-relationship";
import { invalidUse } from "./structure/invalid-use";
import { repeatedDeclaration } from "./structure/repeated-declaration";
import { unauthorizedResource } from "./structure/unauthorized-resource";
import { unsupportedByDataLayer } from "./structure/unsupported-by-data-layer";
import { frozenValue } from "./values/frozen-value";
import { invalidArgument } from "./values/invalid-argument";
import { invalidConstraint } from "./values/invalid-constraint";
import { invalidType } from "./values/invalid-type";

/** The rules about values, functions and what Ash and its extensions demand of a module. */
export const ASH_RULES: Rule[] = [
  invalidUse,
  invalidType,
  invalidConstraint,
  invalidArgument,
  frozenValue,
  invalidFunction,
  wrongKind,
  missingCallback,
  invalidExpression,
  missingExpr,
  repeatedDeclaration,
  missingPrimaryAction,
  invalidGenericAction,
  invalidRelationship,
  invalidAggregate,
  unsupportedByDataLayer,
  unauthorizedResource,
  extensionRequirement,
].map((rule) => ({ ...rule, yieldsToSlips: true }));
