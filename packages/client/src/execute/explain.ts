// What goes into the error that an operation ends with.

import { MutationError, ResultError } from "@querent/builder";
import type { GraphQLErrorEntry, Pager } from "@querent/paging";
import { valueAt, withValueAt } from "@querent/styles";

import type { Secrets } from "../http/secrets";
import type { Reply } from "../reply";

type Path = readonly PropertyKey[];

/** The reply that ended a paged operation, with the data and errors of all its pages. */
export function withAllSoFar(reply: Reply, pager: Pager): Reply {
  const placed = pager.errors.take(true);
  // Errors in rows that were asked for again have no place in the result, but may be all there is to tell.
  const unplaced = reply.errors?.map((one) => ({ ...one, locations: undefined, path: undefined }));
  const errors = placed.length > 0 ? placed : unplaced;
  return { ...reply, errors, data: pager.partialResult() ?? reply.data };
}

/** The failed payload may hold the same messages as the errors. The other root fields' data stays as it came. */
export function withoutSecrets(error: MutationError, secrets?: Secrets): MutationError {
  if (!secrets) return error;
  const { path, errors, data, isPartial } = error;
  const root = path.slice(0, 1).map(String);
  const safe = withValueAt(data, root, secrets.hideIn(valueAt(data, root)));
  return new MutationError({ path, errors: secrets.hideIn(errors), data: safe }, isPartial);
}

/** A user's schema sees the stripped result, so its paths lack these. */
const stripped = (path: Path): Path =>
  path.filter((key) => key !== "edges" && key !== "node" && key !== "nodes");

export const startsWith = (path: Path, start: Path): boolean =>
  start.every((key, index) => path[index] === key);

/** Gives a fault in a result the field error at or below its place as its cause, if there is one. */
export function withCauseOfNull(
  error: ResultError,
  errors: readonly GraphQLErrorEntry[],
  streamed: Path | undefined,
  rowsBefore: number,
): ResultError {
  const path = error.issues[0]?.path ?? [];
  // A field error counts rows from the start of the list, and a result from the start of its page.
  const row = streamed && startsWith(path, streamed) && path.findIndex(Number.isInteger);
  const place = stripped(path.map((key, at) => (at === row ? Number(key) + rowsBefore : key)));
  const cause = errors.find((one) => startsWith(stripped(one.path ?? []), place));
  return cause && place.length > 0 ? new ResultError(error.issues, { cause }) : error;
}
