// What an error's codes say of the work that the server did before it.

import { dig } from "@querent/ast";

import type { GraphQLErrorEntry } from "../reply";
import { codesOf } from "./reading";

/** Shopify's, for a request whose idempotency key is in use. */
export const STILL_RUNNING = "IDEMPOTENCY_CONCURRENT_REQUEST";

/** A timeout, or a failure of something behind the server. Node's own codes reach `extensions` at times. */
const UNFINISHED =
  /timed?[_ -]?out|deadline|(?:up|down)stream|subrequest|subgraph|gateway|network[_ -]?error|^(?:service[_ -]?)?unavailable$|^cancell?ed$|^RESPONSE_VALIDATION_FAILED$|^E(?:CONN|PIPE)|^UND_ERR_|^HC0045$|^50[234]$/i;
/** An exception that nobody caught, or a result that could not be serialized. */
const INTERNAL =
  /internal|unexpected|unhandled|^unknown(?:[_ -]?error)?$|server[_ -]?error|^(?:\w+-)?error$|^MappingTemplate$|^DATA_LOSS$|^HC001[6-8]$|^5\d\d$/i;
/** Saleor and AppSync give the class of such an exception as its code. */
const CLASS_NAME = /^(?!Validation)[A-Z]\w*(?:Error|Exception)$/;

/**
 * - refusal: the resolver declined, and says why.
 * - fault: the server broke, or does not say what happened. It may have written first.
 * - unfinished: the work may still be going on.
 */
export function meaningOf(error: GraphQLErrorEntry): "refusal" | "fault" | "unfinished" {
  const codes = codesOf(error).flatMap((code) =>
    (typeof code === "string" && code) || typeof code === "number" ? String(code) : [],
  );
  const upstreamStatus = Number(dig(error.extensions, "response", "status"));
  const isUnfinished = (code: string): boolean => code === STILL_RUNNING || UNFINISHED.test(code);
  if (upstreamStatus >= 500 || codes.some(isUnfinished)) return "unfinished";
  const isFault = (code: string): boolean => INTERNAL.test(code) || CLASS_NAME.test(code);
  return codes.length === 0 || codes.some(isFault) ? "fault" : "refusal";
}
