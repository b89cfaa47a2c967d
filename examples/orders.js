// Each function here loses an error. `npm start` lints this folder and shows what the codemod would do to it.
import { readFile } from "node:fs/promises";

export async function loadOrders(file) {
  try {
    return JSON.parse(await readFile(file, "utf8"));
  } catch {
    throw new Error(`Cannot load ${file}`);
  }
}

export function totalsOf(orders, priceOf) {
  return orders.map((order) => {
    try {
      return priceOf(order.item) * order.count;
    } catch {
      return 0;
    }
  });
}

export async function ship(order, carrier) {
  if (!order.address) throw "no address";
  try {
    await carrier.book(order);
  } catch {}
}
