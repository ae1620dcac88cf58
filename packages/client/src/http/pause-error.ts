import { HttpError, ResponseError } from "../errors";
import { hasPath, type GraphQLErrorEntry } from "../reply";
import type { Outcome } from "./outcome";

const MESSAGE = "The server has asked this client to wait, in its reply to another call.";
const WAIT_HEADER = /^retry-after$|ratelimit.*-(?:reset|remaining)$/;

/**
 * What other calls throw during a pause that is too long to wait out. The class, status, codes and
 * `retryAt` are those of the call that met the limit. Its message and data may be another tenant's.
 */
export function pauseError({ response, reply, retryAt }: Outcome): () => Error {
  const status = response?.status ?? 0;
  const headers = [...(response?.headers ?? [])].filter(([name]) => WAIT_HEADER.test(name));
  if (!reply?.errors) {
    return () =>
      new HttpError(MESSAGE, { status, headers: new Headers(headers), sample: "" }, retryAt);
  }
  const general = reply.errors.filter((error) => !hasPath(error));
  const entries = general.length > 0 ? general : reply.errors;
  return () =>
    new ResponseError(
      {
        data: undefined,
        errors: entries.map(withCodesOnly),
        extensions: undefined,
        status,
        headers: new Headers(headers),
      },
      retryAt,
    );
}

function withCodesOnly(error: GraphQLErrorEntry): GraphQLErrorEntry {
  const { extensions } = error;
  return {
    message: MESSAGE,
    ...codesIn(error),
    ...(extensions && { extensions: codesIn(extensions) }),
  };
}

function codesIn(holder: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const keys = ["type", "code", "errorType"].filter((key) =>
    ["string", "number"].includes(typeof holder[key]),
  );
  return Object.fromEntries(keys.map((key) => [key, holder[key]]));
}
