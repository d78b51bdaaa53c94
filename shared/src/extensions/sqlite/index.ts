import type { Package } from "../package";
import { SQL_MEANINGS } from "../postgres";
import words from "./words.json";

export const sqlite: Package = {
  app: "ash_sqlite",
  namespace: "AshSqlite",
  words,
  meanings: { sqlite: SQL_MEANINGS },
};
