import { impassablePolicy } from "./impassable-policy";
import { lateBypass } from "./late-bypass";
import { openRpcWrite } from "./open-rpc-write";
import { uncoveredAction } from "./uncovered-action";
import { unknownActorField } from "./unknown-actor-field";
import { unreachableCheck } from "./unreachable-check";

export const POLICY_RULES = [
  unreachableCheck,
  impassablePolicy,
  lateBypass,
  unknownActorField,
  uncoveredAction,
  openRpcWrite,
];
