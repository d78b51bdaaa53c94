import { named } from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

/** AshPhoenix defines a `form_to_` function for each code interface, and adds nothing to the model. */
export const phoenix: Package = {
  app: "ash_phoenix",
  namespace: "AshPhoenix",
  words,
  servesBoth: ["AshPhoenix"],
  meanings: { forms: { name: named("interface") } },
};
