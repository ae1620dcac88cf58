import { hash } from "@querent/paging";

const LITERALS = /"[^"\\]*(?:\\.[^"\\]*)*"|[\d,]+/g;

/** A short key, equal for queries that differ only in their strings and numbers. It holds none of them. */
export const fingerprintOf = (query: string): string => String(hash(query.replace(LITERALS, "")));
