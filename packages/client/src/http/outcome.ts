import { isRecord, parseJSON, type Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { HttpError, ResponseError, type ErrorDetails } from "../errors";
import type { Settings } from "../options";
import { hasPath, toReply, type Reply } from "../reply";
import { classifyResponse } from "../vendors";
import { hasCode, OUT_OF_RESOURCES, PASSING } from "../vendors/reading";
import { withSearchErrors } from "../vendors/shopify";
import type { Classification } from "../vendors/vendor";
import type { HttpResponse } from "./body";
import { parseExactJSON } from "./exact-json";
import type { HeaderRecord } from "./headers";
import { Secrets } from "./secrets";

/** How a request ended. */
export interface Outcome {
  /** As it came, with no secret hidden. Absent if none arrived. */
  readonly response?: HttpResponse;
  readonly reply?: Reply<Data> | undefined;
  /** What its failure means, if it failed and that is known. */
  readonly classification?: Classification | undefined;
  /** Set if no whole answer arrived. */
  readonly lost?: "network" | "timeout" | undefined;
  /** Set if the connection never opened. */
  readonly wasNeverSent?: boolean;
  /** Whether integers in the reply were read as strings. */
  readonly hasLargeIntegers?: boolean;
  /** The credentials and secret arguments of the request. Absent without a response. */
  readonly secrets?: (() => Secrets) | undefined;
  /** The failure as an error without data. */
  readonly error: () => Error;
  /** For the error of one query, whose part of a merged reply may mean something else than the whole. */
  readonly detailsOf?: (part: Reply<Data>) => ErrorDetails;
}

/** The latest time that a `Date` can hold. */
const END_OF_TIME = 8.64e15;

/** Data, or an error with a path, shows that fields were resolved. */
export function hasRun({ reply }: Outcome): boolean {
  return isRecord(reply?.data) || !!reply?.errors?.some(hasPath);
}

/** What a response is known to mean, before it has been made into an outcome. */
type Meaning = Pick<Outcome, "response" | "reply" | "classification" | "lost">;

/** A 500 without a GraphQL response, or a crash before any field, may be transient or the fault of the query. */
export function isServerError({ response, reply, classification }: Meaning): boolean {
  if (classification) return false;
  if (!reply) return response?.status === 500;
  const { data, errors } = reply;
  return !data && !!errors?.every((one) => !hasPath(one) && hasCode(one, "INTERNAL_SERVER_ERROR"));
}

/** What a response answers. Outcomes and errors keep it, so it leaves out the body. */
export interface SentRequest {
  readonly request: GraphQLRequest;
  readonly headers: HeaderRecord;
  /** How many root fields write. A query has none. */
  readonly writes: number;
  readonly attempt: number;
}

export function outcomeOf(response: HttpResponse, sent: SentRequest, settings: Settings): Outcome {
  const { status, headers, text } = response;
  const { value, hasLargeIntegers } = parseExactJSON(text);
  const parsed = toReply(value, status, headers);
  const reply = parsed && withSearchErrors(parsed);
  let found: Secrets | undefined;
  const secrets = (): Secrets => (found ??= new Secrets(settings.url, sent.headers, sent.request));
  const answered = { response, hasLargeIntegers, secrets };
  if (reply && !reply.errors) return { ...answered, reply, error: () => new ResponseError(reply) };

  const meaning = meaningOf(response, reply, sent, settings);
  const details = detailsOf(meaning);
  if (!reply) {
    const sample = secrets().hide(text.slice(0, 20_000)).replace(/\s+/g, " ").trim().slice(0, 200);
    const body = sample ? `no GraphQL response: ${JSON.stringify(sample)}` : "an empty body";
    const what = response.refusal ? secrets().hide(response.refusal) : body;
    const message = `${settings.url.origin} answered ${status} with ${what}.${adviceFor(status, sent)}`;
    const shown = { ...details, status, headers: secrets().hideInHeaders(headers), sample };
    return { ...answered, ...meaning, error: () => new HttpError(message, shown) };
  }
  const safe = secrets().hideInReply(reply);
  return {
    ...answered,
    ...meaning,
    reply: safe,
    error: () => new ResponseError({ ...safe, data: undefined }, details),
    detailsOf: (part) =>
      part.errors?.length === reply.errors?.length
        ? details
        : detailsOf(meaningOf(response, part, sent, settings)),
  };
}

function detailsOf(failure: Meaning): ErrorDetails {
  const { cause, waitMs } = failure.classification ?? {};
  const kind = cause ?? (isServerError(failure) ? "passing" : "final");
  if (!waitMs || (kind !== "rate-limit" && kind !== "passing")) return { kind };
  return { kind, retryAt: new Date(Math.min(Date.now() + waitMs, END_OF_TIME)) };
}

function adviceFor(status: number, { request: { query } }: SentRequest): string {
  const directive = status === 406 && /@(?:defer|stream)\b/.exec(query)?.[0];
  return directive ? ` The client cannot read a response in parts, so remove ${directive}.` : "";
}

function meaningOf(
  response: HttpResponse,
  reply: Reply<Data> | undefined,
  { request, attempt }: SentRequest,
  { classify }: Settings,
): Meaning {
  const { status, headers, text, refusal, isTooLong } = response;
  if (refusal) return { classification: isTooLong ? OUT_OF_RESOURCES : { cause: "final" } };
  // A body that ends with its connection can be cut without any error.
  const isCut = !reply && status === 200 && /^\s*\{/.test(text) && parseJSON(text) === undefined;
  if (isCut) return { classification: PASSING, lost: "network" };
  const { errors = [], extensions, data } = reply ?? {};
  const body = { errors, extensions, hasData: !!data, text: reply ? "" : text.slice(0, 20_000) };
  const failed = { ...body, status, headers, attempt, request };
  return { response, reply, classification: classifyResponse(failed, classify) };
}
