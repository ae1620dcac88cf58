import { isRecord, parseJSON, type Data } from "@querent/ast";

import { HttpError, NetworkError, ResponseError, TimeoutError } from "../errors";
import type { Settings } from "../options";
import { toReply, type Reply } from "../reply";
import { judge } from "../vendors";
import { TIMED_OUT, tooLarge } from "../vendors/reading";
import type { Classification } from "../vendors/vendor";
import { parseExactJSON } from "./exact-json";
import { shownURL, type Answer } from "./exchange";
import type { Secrets } from "./secrets";

/** How a request ended. */
export interface Outcome {
  readonly reply?: Reply<Data> | undefined;
  /** What its failure means, if it failed and that is known. */
  readonly classification?: Classification | undefined;
  /** When to come back, after a wait that was not waited out. */
  readonly retryAt?: Date | undefined;
  /** Set if no whole answer arrived. */
  readonly lost?: "network" | "timeout" | undefined;
  /** Whether integers in the reply were read as strings. */
  readonly hasLargeIntegers?: boolean;
  /** The failure as an error without data, with a note after its message. */
  readonly error: (note?: string) => Error;
}

/** The latest time that a `Date` can hold. */
const END_OF_TIME = 8.64e15;

/** Data, or an error with a path, shows that fields were resolved. */
export function hasRun({ reply }: Outcome): boolean {
  return isRecord(reply?.data) || !!reply?.errors?.some(({ path }) => path?.length);
}

/** A `data` of null also shows that execution began, unless the status says that the request was turned away. */
export function mayHaveRun(outcome: Outcome): boolean {
  const { data, status } = outcome.reply ?? {};
  return hasRun(outcome) || (data === null && status !== 401 && status !== 429);
}

export function outcomeOfLoss(error: NetworkError | TimeoutError): Outcome {
  if (error instanceof NetworkError) {
    return { classification: { cause: "passing" }, lost: "network", error: () => error };
  }
  return {
    classification: TIMED_OUT,
    lost: "timeout",
    error: (note) => (note ? new TimeoutError(error.message + note) : error),
  };
}

export function outcomeOf(
  answer: Answer,
  { url, classify }: Settings,
  attempt: number,
  findSecrets: () => Secrets,
): Outcome {
  const { value, hasLargeIntegers } = parseExactJSON(answer.text);
  const reply = toReply(value, answer.status, answer.headers);
  if (reply && !reply.errors) {
    return { reply, hasLargeIntegers, error: () => new ResponseError(reply) };
  }
  const { classification, lost } = verdictOn(answer, reply, attempt, classify);
  const retryAt =
    classification?.waitMs &&
    (classification.cause === "rate-limit" || classification.cause === "passing")
      ? new Date(Math.min(Date.now() + classification.waitMs, END_OF_TIME))
      : undefined;

  const secrets = findSecrets();
  if (reply) {
    const safe = secrets.hideInReply(reply);
    return {
      reply: safe,
      hasLargeIntegers,
      classification,
      retryAt,
      error: (note) => new ResponseError({ ...safe, data: undefined }, retryAt, note),
    };
  }
  const { status, text, refusal } = answer;
  const sample = secrets.hide(text.slice(0, 20_000)).replace(/\s+/g, " ").trim().slice(0, 200);
  const what = refusal
    ? secrets.hide(refusal)
    : sample
      ? `no GraphQL response: ${JSON.stringify(sample)}`
      : "an empty body";
  const headers = secrets.hideInHeaders(answer.headers);
  const message = `${shownURL(url)} answered ${status} with ${what}.`;
  return {
    classification,
    retryAt,
    lost,
    error: (note = "") => new HttpError(message + note, { status, headers, sample }, retryAt),
  };
}

function verdictOn(
  { status, headers, text, refusal, isTooLong }: Answer,
  reply: Reply<Data> | undefined,
  attempt: number,
  classify: Settings["classify"],
): Pick<Outcome, "classification" | "lost"> {
  if (refusal) return { classification: isTooLong ? tooLarge("cost") : { cause: "final" } };
  // A body that ends with its connection can be cut without any error.
  const isCut = !reply && status === 200 && /^\s*\{/.test(text) && parseJSON(text) === undefined;
  if (isCut) return { classification: { cause: "passing" }, lost: "network" };
  const { errors = [], extensions, data } = reply ?? {};
  const body = reply ? "" : text.slice(0, 20_000);
  const evidence = { status, headers, errors, extensions, text: body, hasData: !!data, attempt };
  return { classification: judge(evidence, classify) };
}
