import { keywords } from "../dsl/meaning";
import type { Package } from "./package";

export const MONEY_TYPE = "AshMoney.Types.Money";

/** AshMoney brings a type, and no DSL. */
export const money: Package = {
  app: "ash_money",
  namespace: "AshMoney",
  constraints: { [MONEY_TYPE]: keywords("storage_type ex_money_opts min max currencies") },
};
