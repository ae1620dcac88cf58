import { isList, isPlainObject, MAX_DEPTH, type Fault } from "@querent/ast";

/** Whether these are the digits that a server prints for some double, in full or rounded. */
function isDouble(digits: string): boolean {
  if (!/^-?\d{16,309}$/.test(digits)) return false;
  const number = Number(digits);
  if (!Number.isFinite(number) || Number.isSafeInteger(number)) return false;
  const [mantissa = ""] = number.toExponential().replace(".", "").split("e");
  return BigInt(number) === BigInt(digits) || mantissa.padEnd(digits.length, "0") === digits;
}

/**
 * The client reads a large integer as a string, but a large double is written in the same way. This
 * gives a copy with numbers for such strings wherever a rule has rejected them, or else the value itself.
 */
export function withDoubles(root: unknown, faults: readonly Fault[]): unknown {
  const rejected = new Set(
    faults.map(({ path = [] }) => path.map((key) => `/${String(key)}`).join("")),
  );

  function visit(value: unknown, path: string, isInRejected: boolean, depth: number): unknown {
    const isRejected = isInRejected || rejected.has(path);
    if (typeof value === "string") return isRejected && isDouble(value) ? Number(value) : value;
    if (depth > MAX_DEPTH || !(isList(value) || isPlainObject(value))) return value;
    const before = Object.entries(value);
    const after = before.map(
      ([key, item]) => [key, visit(item, `${path}/${key}`, isRejected, depth + 1)] as const,
    );
    if (after.every(([, item], index) => Object.is(item, before[index]?.[1]))) return value;
    return isList(value) ? after.map(([, item]) => item) : Object.fromEntries(after);
  }
  return visit(root, "", false, 0);
}
