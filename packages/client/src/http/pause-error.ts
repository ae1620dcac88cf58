import { HttpError, ResponseError } from "../errors";
import { hasPath, type GraphQLErrorEntry } from "../reply";
import type { Outcome } from "./outcome";

const MESSAGE = "The server has asked this client to wait, in its reply to another call.";
const WAIT_HEADER = /^retry-after$|ratelimit.*-(?:reset|remaining)$/;

/**
 * What other calls throw during a pause that is too long to wait out. The class, status, codes and `retryAt` are
 * those of the call that met the limit. Its message and data may be another user's, who shares the token.
 */
export function pauseError({ response, reply, error }: Outcome): () => Error {
  const { kind, retryAt } = error() as HttpError | ResponseError; // a wait comes only with a response
  const status = response?.status ?? 0;
  const shown = [...(response?.headers ?? [])].filter(([name]) => WAIT_HEADER.test(name));
  const general = reply?.errors?.filter((one) => !hasPath(one));
  const entries = general?.length ? general : reply?.errors;
  return () => {
    const headers = new Headers(shown);
    if (!entries) return new HttpError(MESSAGE, { kind, retryAt, status, headers, sample: "" });
    const errors = entries.map(withCodesOnly);
    const codesOnly = { data: undefined, errors, extensions: undefined, status, headers };
    return new ResponseError(codesOnly, { kind, retryAt });
  };
}

function withCodesOnly({ extensions, ...error }: GraphQLErrorEntry): GraphQLErrorEntry {
  const nested = extensions && { extensions: codesIn(extensions) };
  return { message: MESSAGE, ...codesIn(error), ...nested };
}

function codesIn(holder: Record<string, unknown>): Record<string, unknown> {
  const codes = ["type", "code", "errorType"].map((key) => [key, holder[key]] as const);
  return Object.fromEntries(codes.filter(([, code]) => ["string", "number"].includes(typeof code)));
}
