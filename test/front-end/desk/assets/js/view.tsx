import { COLUMN_TITLES, type Row } from "./lib/fields";

function Title({ subject, dueOn }: Pick<Row, "subject" | "dueOn">) {
  return `${subject}, ${COLUMN_TITLES.dueOn} ${dueOn}`;
}

export const TicketRow = ({ row }: { row: Row }) => (
  <Title subject={row.isUrgent ? `! ${row.subject}` : row.subject} dueOn={row.dueOn} />
);
