const DECODER = new TextDecoder();

/** Whatever came back, GraphQL or not. */
export interface HttpResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** Why the client refused the response, as the rest of a sentence. */
  readonly refusal?: string;
  readonly isTooLong?: boolean;
}

interface Reader {
  read(): Promise<{ readonly value?: Uint8Array | undefined }>;
  cancel(): Promise<unknown>;
}

const EMPTY: Reader = { read: () => Promise.resolve({}), cancel: () => Promise.resolve() };

function readerOf({
  body,
}: {
  /** node-fetch gives a Node stream. */
  readonly body:
    | ReadableStream<Uint8Array>
    | (AsyncIterable<Uint8Array, undefined> & { destroy(): unknown })
    | null;
}): Reader {
  if (!body) return EMPTY;
  if ("getReader" in body) return body.getReader();
  const chunks = body[Symbol.asyncIterator]();
  return { read: () => chunks.next(), cancel: () => Promise.resolve(body.destroy()) };
}

export async function readResponse(
  response: Response,
  limit: number,
  signal: AbortSignal,
): Promise<HttpResponse> {
  const { status, headers } = response;
  const reader = readerOf(response);
  // Node may lose a signal once the headers are in, and would then hold the socket open.
  signal.addEventListener("abort", () => void reader.cancel().catch(() => undefined));
  const text = await readText(reader, limit);
  if (text !== undefined) return { status, headers, text };
  const refusal = `more than ${limit} bytes. Ask for less, or raise maxResponseBytes`;
  return { status, headers, text: "", refusal, isTooLong: true };
}

/** `undefined` if there are more than `limit` bytes. */
async function readText(reader: Reader, limit: number): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await reader.read(); chunk.value; chunk = await reader.read()) {
    size += chunk.value.byteLength;
    if (size > limit) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(chunk.value);
  }
  return DECODER.decode(join(chunks, size));
}

/** Decoding once is several times faster than decoding a stream. */
function join(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.byteLength;
  }
  return bytes;
}
