import type { HeaderValues, Settings } from "../options";
import { mergeHeaders } from "./headers";

/** The client's headers as they were given once. */
export interface Credential {
  readonly values: HeaderValues | undefined;
  /** How many renewals came before. */
  readonly generation: number;
}

/** Equal for credentials that send the same beside a call's own headers. */
function textOf({ values }: Credential, own?: HeaderValues): string {
  return JSON.stringify(Object.entries(mergeHeaders(values, own)).sort());
}

/** Asks the `headers` option for each request, and for a new credential once when one is rejected. */
export class Credentials {
  generation = 0;
  #renewal: { readonly of: string; readonly result: Promise<Credential> } | undefined;

  constructor(private readonly source: Settings["headers"]) {}

  async current(): Promise<Credential> {
    const { source } = this;
    if (typeof source !== "function") return { values: source, generation: 0 };
    // Its failure belongs to the calls that asked for it.
    await this.#renewal?.result.catch(() => undefined);
    const { generation } = this;
    return { values: copyOf(await source({ rejected: false })), generation };
  }

  /**
   * What to send in place of a rejected credential, or `undefined` if nothing would change.
   * `since` is the generation in which the call began.
   */
  async renew(
    rejected: Credential,
    since: number,
    own: HeaderValues | undefined,
  ): Promise<Credential | undefined> {
    const { source } = this;
    if (typeof source !== "function") return undefined;
    const of = textOf(rejected);
    const isCovered = (this.#renewal?.of === of ? since : rejected.generation) < this.generation;
    if (!this.#renewal || !isCovered) {
      const generation = ++this.generation;
      const ask = async (): Promise<Credential> => ({
        values: copyOf(await source({ rejected: true })),
        generation,
      });
      this.#renewal = { of, result: ask() };
    }
    const renewed = await this.#renewal.result;
    return textOf(renewed, own) === textOf(rejected, own) ? undefined : renewed;
  }
}

/** The function may change and return one object each time. */
function copyOf(values: HeaderValues): HeaderValues {
  return mergeHeaders(values);
}
