/** Whatever came back, GraphQL or not. */
export interface HttpResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** Why the client refused the response, as the rest of a sentence. */
  readonly refusal?: string;
  readonly isTooLong?: boolean;
}

export async function readResponse(response: Response, limit: number): Promise<HttpResponse> {
  const { status, headers } = response;
  const chunks: AsyncIterable<Uint8Array> | [] = response.body ?? [];
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  // `response.text()` has no limit. Leaving the loop closes the connection.
  for await (const chunk of chunks) {
    size += chunk.byteLength;
    if (size > limit) {
      const refusal = `more than ${limit} bytes. Ask for less, or raise maxResponseBytes`;
      return { status, headers, text: "", refusal, isTooLong: true };
    }
    text += decoder.decode(chunk, { stream: true });
  }
  return { status, headers, text: text + decoder.decode() };
}
