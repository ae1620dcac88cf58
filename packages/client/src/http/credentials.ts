import type { HeaderValues, Settings } from "../options";
import { mergeHeaders } from "./headers";
import { settlesWithin } from "./sleep";

/** The client's headers as they were given once. */
export interface Credential {
  readonly values: HeaderValues | undefined;
  /** How many renewals came before. */
  readonly generation: number;
}

interface Renewal {
  /** The text of the credential that it replaces. */
  readonly of: string;
  readonly result: Promise<Credential>;
  readonly until: number;
}

/** Equal for credentials that send the same beside a call's own headers. */
function textOf({ values }: Credential, own?: HeaderValues): string {
  return JSON.stringify(Object.entries(mergeHeaders(values, own)).sort());
}

/** Asks the `headers` option for each request, and for a new credential once when one is rejected. */
export class Credentials {
  generation = 0;
  #renewal: Renewal | undefined;

  constructor(
    private readonly source: Settings["headers"],
    private readonly leaseMs: number,
  ) {}

  async current(): Promise<Credential> {
    const { source } = this;
    if (typeof source !== "function") return { values: source, generation: 0 };
    await this.#outwaitRenewal();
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
    if (this.#renewal) await this.#outwaitRenewal();
    const isCovered = (this.#renewal?.of === of ? since : rejected.generation) < this.generation;
    if (!this.#renewal || !isCovered) {
      const generation = ++this.generation;
      const ask = async (): Promise<Credential> => ({
        values: copyOf(await source({ rejected: true })),
        generation,
      });
      this.#renewal = { of, result: ask(), until: Date.now() + this.leaseMs };
    }
    const renewed = await this.#renewal.result;
    return textOf(renewed, own) === textOf(rejected, own) ? undefined : renewed;
  }

  /** Its failure belongs to the calls that asked for it. One that never ends is forgotten. */
  async #outwaitRenewal(): Promise<void> {
    const renewal = this.#renewal;
    if (!renewal) return;
    const hasEnded = await settlesWithin(renewal.result, renewal.until - Date.now());
    if (!hasEnded && this.#renewal === renewal) this.#renewal = undefined;
  }
}

/** The function may change and return one object each time. */
function copyOf(values: HeaderValues): HeaderValues {
  return mergeHeaders(values);
}
