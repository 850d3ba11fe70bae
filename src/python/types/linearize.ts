/**
 * C3 linearisation: merges the MROs of a class's bases. Python refuses a class whose bases disagree on the order; here
 * the first remaining class is taken instead, so that the rest of the program is still analysed.
 */
export function linearize<T>(baseOrders: readonly (readonly T[])[]): T[] {
  if (baseOrders.length === 1) return [...baseOrders[0]!];
  let waiting = [...baseOrders, baseOrders.map((order) => order[0]!)].filter((order) => order.length > 0);
  const merged: T[] = [];
  while (waiting.length > 0) {
    const heads = waiting.map((order) => order[0]!);
    const next = heads.find((head) => waiting.every((order) => order.indexOf(head) <= 0)) ?? heads[0]!;
    merged.push(next);
    waiting = waiting.map((order) => order.filter((item) => item !== next)).filter((order) => order.length > 0);
  }
  return merged;
}
