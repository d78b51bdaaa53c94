import { MODULE, named } from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

export const rateLimiter: Package = {
  app: "ash_rate_limiter",
  namespace: "AshRateLimiter",
  words,
  meanings: { rate_limit: { backend: MODULE, action: named("action", { ifWrong: "error" }) } },
};
