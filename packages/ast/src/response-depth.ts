import { ResultError } from "./errors";

/** Room for the deepest operation with lists at every level, and well short of a stack overflow. */
const MAX_RESPONSE_DEPTH = 1024;

export function checkDepth(depth: number): void {
  if (depth <= MAX_RESPONSE_DEPTH) return;
  const message = `The response is nested more than ${MAX_RESPONSE_DEPTH} levels deep, or contains itself.`;
  throw new ResultError([{ code: "too-deep", path: [], message }]);
}
