import * as rpc from "./ash_rpc";
import { getTicket, listTickets, openTicket, type TicketFilterInput } from "./ash_rpc";
import { DETAIL_FIELDS, ROW_FIELDS, unwrap, type Row } from "./lib/fields";

const overdue = (today: string): TicketFilterInput => ({
  and: [{ dueOn: { lessThan: today } }, { assignee: { displayName: { eq: "Desk" } } }],
});

export async function inbox(today: string, newestFirst: boolean): Promise<Row[]> {
  const sort = newestFirst ? "-insertedAt" : "dueOn";
  return unwrap(
    listTickets({ fields: [...ROW_FIELDS], filter: overdue(today), sort: [sort, "number"] }),
  );
}

export async function summary(id: string) {
  const ticket = await unwrap(getTicket({ getBy: { id }, fields: DETAIL_FIELDS }));
  const { status, commentCount: count, assignee } = ticket;
  const authors = ticket.comments.map((comment) => comment.author?.displayName);
  return [
    status,
    count,
    assignee?.email,
    ticket["body"],
    ticket.site?.line1,
    ticket.headline,
    authors,
  ];
}

interface Draft {
  number: number;
  subject: string;
}

export function open(draft: Draft, dueOn: string) {
  const extra = { dueOn, priority: "high" as const };
  console.log(extra.dueOn, draft.subject);
  return openTicket({ input: { ...draft, ...extra }, fields: ["id"] });
}

export const openBlank = () => open({ number: 1, subject: "New" }, "2026-01-31");

export async function search(query: string) {
  const found = await unwrap(
    rpc.searchTickets({ input: { query, includeSolved: true }, fields: ["dueOn"] }),
  );
  const timed = await unwrap(rpc.timedTickets({ fields: ["id"], metadataFields: ["tookMs"] }));
  return [found[0].dueOn, timed[0].tookMs];
}

export const api = { listTickets };
export type Deadline = Row["dueOn"];
export type Heading = Pick<Row, "subject" | "dueOn">;
