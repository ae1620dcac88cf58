const LITERALS = /"[^"\\]*(?:\\.[^"\\]*)*"|[\d,]+/g;

/** A short key, equal for queries that differ only in their strings and numbers. It holds none of them. */
export function fingerprintOf(query: string): string {
  const outline = query.replace(LITERALS, "");
  let hash = 0;
  for (let index = 0; index < outline.length; index++) {
    hash = (Math.imul(hash, 31) + outline.charCodeAt(index)) | 0;
  }
  return `${outline.length}:${hash}`;
}
