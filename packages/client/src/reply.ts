import { isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

export type { GraphQLErrorEntry };

/** One GraphQL response, unstripped. */
export interface Reply<Data = unknown> {
  readonly data: Data | null | undefined;
  /** Never empty. */
  readonly errors: readonly GraphQLErrorEntry[] | undefined;
  readonly extensions: Record<string, unknown> | undefined;
  readonly status: number;
  readonly headers: Headers;
}

/** An error with a path belongs to a field, and so shows that execution began. */
export function hasPath({ path }: GraphQLErrorEntry): boolean {
  return !!path?.length;
}

/** The rest of the client relies on `message` being a string, and `path` a list or absent. */
export function toErrorEntry(entry: unknown): GraphQLErrorEntry {
  if (!isRecord(entry)) return { message: String(entry) };
  const { message, path, ...rest } = entry;
  const steps = isList(path) ? path : path ? [path] : undefined;
  return {
    message: typeof message === "string" ? message : JSON.stringify(entry).slice(0, 300),
    ...rest,
    ...(steps && { path: steps.map((step) => (typeof step === "number" ? step : String(step))) }),
  };
}

/** `undefined` if the body is no GraphQL response, as when a proxy answers with JSON of its own. */
export function toReply(body: unknown, status: number, headers: Headers): Reply<Data> | undefined {
  if (!isRecord(body)) return undefined;
  const { data, errors, extensions } = body;
  const hasData = isRecord(data);
  // Errors that are not a list break the specification, but beside data they must not be lost.
  const listed = isList(errors) ? errors : hasData && errors ? [errors] : [];
  if (listed.length === 0 && !(hasData && status < 300)) return undefined;
  return {
    data: hasData || data === null ? data : undefined,
    errors: listed.length > 0 ? listed.map(toErrorEntry) : undefined,
    extensions: isRecord(extensions) ? extensions : undefined,
    status,
    headers,
  };
}
