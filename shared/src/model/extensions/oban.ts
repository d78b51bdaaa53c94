import type { Extension } from "./draft";

/** Triggers and schedules run actions that the user declares. AshOban adds worker modules only. */
export const oban: Extension = { module: "AshOban" };
