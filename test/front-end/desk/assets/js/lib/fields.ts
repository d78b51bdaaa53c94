import type { InferListTicketsResult, ListTicketsFields, TicketSortField } from "@/ash_rpc";

export type Mutable<T extends readonly unknown[]> = [...T];

export const ROW_FIELDS = ["id", "number", "subject", "dueOn", "isUrgent"] as const;
export type Row = InferListTicketsResult<Mutable<typeof ROW_FIELDS>>[number];

export const DETAIL_FIELDS = [
  "body",
  "status",
  "commentCount",
  "hasComments",
  "assigneeId",
  { assignee: ["displayName", "email"] },
  { comments: ["text", "minutes", { author: ["displayName"] }] },
  { site: ["line1", "oneLine"], sla: ["firstTierMinutes"] },
  { headline: { args: { leadIn: "Re: " } } },
] satisfies ListTicketsFields;

export const COLUMN_TITLES: Partial<Record<TicketSortField, string>> = { dueOn: "Due" };

export async function unwrap<T>(call: Promise<{ success: true; data: T } | { success: false }>) {
  const result = await call;
  if (!result.success) throw new Error("The call failed.");
  return result.data;
}
