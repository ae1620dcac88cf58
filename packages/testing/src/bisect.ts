/** How many of these indices come before the first that passes a test, which all later ones pass too. */
export function countBefore(indices: Uint32Array, passes: (index: number) => boolean): number {
  let [low, high] = [0, indices.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(indices[middle] ?? 0)) high = middle;
    else low = middle + 1;
  }
  return low;
}
