// Nothing here is a ticket, however alike its names are.
interface Invoice {
  id: string;
  number: number;
  dueOn: string;
}

export const invoice: Invoice = { id: "a", number: 1, dueOn: "2026-01-31" };
export const { dueOn } = invoice;
export const caption = "dueOn";
export const listTickets = () => ({ subject: invoice.number, status: "open" });
