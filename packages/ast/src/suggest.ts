/** Edits between two words, where swapping neighbours is one edit. It gives up at `toBeat`. */
function distance(a: string, b: string, toBeat: number): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (last[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (last[j - 1] ?? Infinity) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (beforeLast[j - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    if (row.every((edits) => edits >= toBeat)) return Infinity;
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? Infinity;
}

/** ` Did you mean "name"?` for the nearest option, or an empty string when none is near. */
export function didYouMean(word: string, options: Iterable<string>): string {
  let nearest: string | undefined;
  let toBeat = Math.min(Math.floor(word.length / 3), 4) + 1;
  for (const option of options) {
    if (Math.abs(option.length - word.length) >= toBeat) continue;
    const edits = distance(word.toLowerCase(), option.toLowerCase(), toBeat);
    if (edits < toBeat) [nearest, toBeat] = [option, edits];
  }
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}
