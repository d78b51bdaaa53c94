export default {
  // False refuses the request. An object becomes the actor, for `actor(:id)` and `relate_actor`.
  authorize: ({ headers }) => !!headers.authorization && { id: headers.authorization },

  // By RPC name, in place of the whole action.
  actions: {
    async count_open_tickets({ run }) {
      const filter = { status: { eq: "open" } };
      const { data } = await run({ action: "list_tickets", fields: ["id"], filter });
      return data.length;
    },
  },

  calculations: { "Ticket.headline": (ticket, { leadIn }) => leadIn + ticket.subject },
  metadata: { timed_tickets: (ticket) => ({ tookMs: 7 }) },

  // Every error passes through this. Null leaves it out.
  error: (error) => ({ ...error, message: error.message.toUpperCase() }),
};
