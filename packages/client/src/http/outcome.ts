import { isRecord, parseJSON, type Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { HttpError, NetworkError, ResponseError, TimeoutError, type ErrorDetails } from "../errors";
import type { Settings } from "../options";
import { hasPath, toReply, type Reply } from "../reply";
import { classifyResponse } from "../vendors";
import { hasCode, OUT_OF_RESOURCES, TIMED_OUT } from "../vendors/reading";
import { withSearchErrors } from "../vendors/shopify";
import type { Classification } from "../vendors/vendor";
import type { HttpResponse } from "./body";
import { parseExactJSON } from "./exact-json";
import type { HeaderRecord } from "./headers";
import { wasNeverSent } from "./network-error";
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
  /** The credentials and secret arguments of the request. Absent without a reply. */
  readonly secrets?: () => Secrets;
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

/** A 500 without a GraphQL response, or a crash before any field, may be transient or the fault of the query. */
export function isServerError({
  response,
  reply,
  classification,
}: Omit<Outcome, "error">): boolean {
  if (classification) return false;
  if (!reply) return response?.status === 500;
  return (
    !reply.data &&
    !!reply.errors?.every((error) => !hasPath(error) && hasCode(error, "INTERNAL_SERVER_ERROR"))
  );
}

export function outcomeOfLoss(error: NetworkError | TimeoutError): Outcome {
  if (!(error instanceof NetworkError)) {
    return { classification: TIMED_OUT, lost: "timeout", error: () => error };
  }
  const classification = { cause: "passing" } as const;
  return { classification, lost: "network", wasNeverSent: wasNeverSent(error), error: () => error };
}

/** What a response answers. */
export interface SentRequest {
  readonly request: GraphQLRequest;
  readonly headers: HeaderRecord;
  readonly attempt: number;
}

export function outcomeOf(
  response: HttpResponse,
  sent: SentRequest,
  { url, classify }: Settings,
): Outcome {
  const { value, hasLargeIntegers } = parseExactJSON(response.text);
  const parsed = toReply(value, response.status, response.headers);
  const reply = parsed && withSearchErrors(parsed);
  let found: Secrets | undefined;
  const findSecrets = (): Secrets => (found ??= new Secrets(url, sent.headers, sent.request));
  const answered = { response, hasLargeIntegers, secrets: findSecrets };
  if (reply && !reply.errors) return { ...answered, reply, error: () => new ResponseError(reply) };

  const { classification, lost } = classificationOf(response, reply, sent, classify);
  const details = detailsOf({ response, reply, classification });
  const secrets = findSecrets();
  if (reply) {
    const safe = secrets.hideInReply(reply);
    return {
      ...answered,
      reply: safe,
      classification,
      error: () => new ResponseError({ ...safe, data: undefined }, details),
      detailsOf: (part) =>
        part.errors?.length === reply.errors?.length
          ? details
          : detailsOf({ reply: part, ...classificationOf(response, part, sent, classify) }),
    };
  }
  const { status, text, refusal } = response;
  const sample = secrets.hide(text.slice(0, 20_000)).replace(/\s+/g, " ").trim().slice(0, 200);
  const what = refusal
    ? secrets.hide(refusal)
    : sample
      ? `no GraphQL response: ${JSON.stringify(sample)}`
      : "an empty body";
  const headers = secrets.hideInHeaders(response.headers);
  const message = `${url.origin} answered ${status} with ${what}.${adviceFor(status, sent.request)}`;
  const error = (): Error => new HttpError(message, { ...details, status, headers, sample });
  return { response, classification, lost, error };
}

function detailsOf(failure: Omit<Outcome, "error">): ErrorDetails {
  const { cause, waitMs } = failure.classification ?? {};
  const kind = cause ?? (isServerError(failure) ? "passing" : "final");
  if (!waitMs || (kind !== "rate-limit" && kind !== "passing")) return { kind };
  return { kind, retryAt: new Date(Math.min(Date.now() + waitMs, END_OF_TIME)) };
}

function adviceFor(status: number, { query }: GraphQLRequest): string {
  const directive = status === 406 && /@(?:defer|stream)\b/.exec(query)?.[0];
  return directive ? ` The client cannot read a response in parts, so remove ${directive}.` : "";
}

function classificationOf(
  { status, headers, text, refusal, isTooLong }: HttpResponse,
  reply: Reply<Data> | undefined,
  { request, attempt }: SentRequest,
  classify: Settings["classify"],
): Pick<Outcome, "classification" | "lost"> {
  if (refusal) return { classification: isTooLong ? OUT_OF_RESOURCES : { cause: "final" } };
  // A body that ends with its connection can be cut without any error.
  const isCut = !reply && status === 200 && /^\s*\{/.test(text) && parseJSON(text) === undefined;
  if (isCut) return { classification: { cause: "passing" }, lost: "network" };
  const { errors = [], extensions, data } = reply ?? {};
  const failed = {
    status,
    headers,
    errors,
    extensions,
    text: reply ? "" : text.slice(0, 20_000),
    hasData: !!data,
    attempt,
    requestText: () => JSON.stringify(request),
  };
  return { classification: classifyResponse(failed, classify) };
}
