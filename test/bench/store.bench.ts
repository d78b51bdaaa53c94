// How the time of a request grows with the number of rows. It drives the pipeline directly, without HTTP.
import { fromJavaScript } from "../../shared/src/rpc/json";
import { serveDesk } from "../support/backend";

const SIZES = [1000, 10_000, 100_000];

async function medianMs(runs, request) {
  const times = [];
  for (let run = -Math.ceil(runs / 4); run < runs; run++) {
    const started = performance.now();
    await request(Math.abs(run));
    if (run >= 0) times.push(performance.now() - started);
  }
  return times.sort((a, b) => a - b)[runs >> 1];
}

/** Counts the rows that a request takes from the store. Unlike a time, this does not depend on the CPU's caches. */
async function rowsRead(store, request) {
  let count = 0;
  for (const method of ["rows", "rowsWith"]) {
    const read = store[method].bind(store);
    store[method] = (...args) => {
      const rows = [...read(...args)];
      count += rows.length;
      return rows;
    };
  }
  await request(0);
  delete store.rows;
  delete store.rowsWith;
  return count;
}

const results = {};
for (const size of SIZES) {
  const { backend } = serveDesk();
  await backend.sample(size);
  const ids = [...backend.store.rows("Desk.Support.Ticket")].map(({ id }) => id);
  const send = async (request) => {
    const reply = await backend.respond(fromJavaScript(request), {
      side: "typescript",
      purpose: "run",
    });
    if (!reply.success) throw new Error(JSON.stringify(reply.body));
  };
  const lookup = (run) =>
    send({ action: "get_ticket", getBy: { id: ids[(run * 7919) % size] }, fields: ["subject"] });
  const page = () =>
    send({
      action: "list_tickets",
      filter: { status: { notEq: "solved" }, commentCount: { greaterThan: 0 } },
      sort: "-minutesSpent,subject",
      page: { limit: 20, offset: 40, count: true },
      fields: ["subject", "minutesSpent"],
    });
  const pageMs = await medianMs(Math.max(15, 300_000 / size), page);
  results[`${size} rows`] = {
    "lookup, µs": Math.round(1000 * (await medianMs(4000, lookup))),
    "lookup, rows read": await rowsRead(backend.store, lookup),
    "page, ms": Number(pageMs.toFixed(1)),
    "page, ns / n log₂ n": Math.round((pageMs * 1e6) / (size * Math.log2(size))),
    "page, rows read": await rowsRead(backend.store, page),
  };
}
console.table(results);
