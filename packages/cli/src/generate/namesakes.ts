import { sharedNote } from "@querent/loader";

import type { Member } from "./type-text";

/** A field's definition, as the text of types. */
export interface Signature {
  readonly type: string;
  readonly args: readonly Member[];
}

/**
 * A field without a parent is checked against each definition of its name. Schemas that are made
 * from a database have thousands, which would take tsc seconds, so past these they become one.
 */
const MAX_ARGUMENT_LISTS = 64;
const MAX_TYPES = 256;

const argsText = ({ args }: Signature): string => args.map(([key, type]) => key + type).join();

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The one text that all have, or `string`, which leaves the check to the operation. */
function common(texts: readonly string[]): string {
  const [first = "string", second] = new Set(texts);
  return second === undefined ? first : "string";
}

function joinArguments(signatures: readonly Signature[]): Member[] {
  return groupBy(
    signatures.flatMap(({ args }) => args),
    ([key]) => key,
  ).map((same) => [
    same[0]?.[0] ?? "",
    common(same.map(([, type]) => type)),
    sharedNote(same.map(([, , note]) => note)),
  ]);
}

function join(signatures: readonly Signature[]): Signature {
  return { type: common(signatures.map(({ type }) => type)), args: joinArguments(signatures) };
}

/** The different definitions among the fields of one name. Notes do not make a difference. */
export function distinctSignatures(all: readonly Signature[]): Signature[] {
  const lists = new Map(
    groupBy(all, argsText)
      .map(join)
      .map((one) => [argsText(one), one.args]),
  );
  const distinct = new Map(all.map((one) => [one.type + argsText(one), one]));
  return [...distinct.values()].map((one) => ({ ...one, args: lists.get(argsText(one)) ?? [] }));
}

/** The same definitions, or fewer and vaguer ones if there are too many. */
export function thinnedOut(signatures: readonly Signature[]): readonly Signature[] {
  const types = new Set(signatures.map(({ type }) => type));
  if (types.size > MAX_TYPES) return [join(signatures)];
  if (new Set(signatures.map(argsText)).size <= MAX_ARGUMENT_LISTS) return signatures;
  const args = joinArguments(signatures);
  return [...types].map((type) => ({ type, args }));
}
