export type Compare = (a: unknown, b: unknown) => number;

const INTEGER = /^-?\d+$/;
const DECIMAL = /^-?\d+(?:\.\d+)?$/;
/** Such as `issue-9` */
const NUMBERED = /^(\D+)(\d+)$/;

const collator = new Intl.Collator("en");

const byCodeUnit: Compare = (a, b) => Number(String(a) > String(b)) - Number(String(a) < String(b));

/** `undefined` unless both are numbers, or differ only in the number at their end. */
function byNumber(a: unknown, b: unknown): number | undefined {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const [first, second] = [String(a), String(b)];
  // A double cannot tell two 64-bit keys apart.
  if (INTEGER.test(first) && INTEGER.test(second)) return Number(BigInt(first) - BigInt(second));
  if (DECIMAL.test(first) && DECIMAL.test(second)) return Number(first) - Number(second);
  const [one, other] = [NUMBERED.exec(first), NUMBERED.exec(second)];
  return one && one[1] === other?.[1] ? byNumber(one[2], other?.[2]) : undefined;
}

export const USUAL_ORDER: Compare = (a, b) => byNumber(a, b) ?? byCodeUnit(a, b);

const ORDERS: readonly Compare[] = [
  USUAL_ORDER,
  (a, b) => byNumber(a, b) ?? collator.compare(String(a), String(b)),
  byCodeUnit,
];

/** The order in which these keys ascend or descend, if there is one. Servers differ in how they sort text. */
export function orderOf(keys: readonly unknown[]): Compare | undefined {
  return ORDERS.find((compare) => {
    const steps = keys.slice(1).map((key, index) => compare(key, keys[index]));
    return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
  });
}
