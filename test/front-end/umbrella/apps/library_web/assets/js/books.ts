import { listBooks } from "./ash_rpc";

export async function lengths() {
  const result = await listBooks({ fields: ["pageCount"] });
  return result.success ? result.data.map((book) => book.pageCount) : [];
}
