import { listCustomers } from "./ash_rpc";

const FIELDS = ["name", "bornOn", "orderCount"] as const;

export async function birthdays() {
  const result = await listCustomers({ fields: [...FIELDS], sort: "-bornOn" });
  return result.success ? result.data.map((customer) => customer.bornOn) : [];
}

// Not a customer, so a rename leaves it alone.
export const company = { name: "Shop", bornOn: "2020-03-01" };
