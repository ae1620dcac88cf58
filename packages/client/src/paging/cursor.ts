import { isList, parseJSON } from "@querent/ast";

import { PagingError } from "../errors";
import type { Resume } from "./helpers";

// A saved cursor is `q1.<fingerprint>.<count>.<the server's cursor as JSON, URI-encoded>`.
// The 1 is the format's version. Every version ever released stays readable.

const FORMAT = /^q(\d+)\.(?:([0-9a-z]+)\.(\d+)\.(.+)$)?/;

/** FNV-1a. It guards against mix-ups, not against forgery. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}

export function saveCursor(print: string, { cursor, count }: Resume): string {
  return `q1.${print}.${count}.${encodeURIComponent(JSON.stringify([cursor ?? null]))}`;
}

export function loadCursor(saved: unknown, print: string, path: readonly string[]): Resume {
  const [, version, savedPrint, count, encoded = ""] =
    (typeof saved === "string" && FORMAT.exec(saved)) || [];
  if (version !== undefined && version !== "1") {
    throw new PagingError(
      path,
      `The cursor has format ${version}, and this Querent reads format 1. Update Querent.`,
    );
  }
  const json = decode(encoded);
  if (!isList(json)) {
    throw new PagingError(
      path,
      "The cursor is not one that pages() gave. To start from a server's own cursor, pass it as an argument.",
    );
  }
  if (savedPrint !== print) {
    throw new PagingError(
      path,
      "The cursor belongs to another connection, or to other arguments. Start again without it.",
    );
  }
  return { cursor: json[0] ?? undefined, count: Number(count) };
}

function decode(encoded: string): unknown {
  try {
    return parseJSON(decodeURIComponent(encoded));
  } catch {
    return undefined;
  }
}
