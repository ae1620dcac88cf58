/**
 * Amounts that calls hold for a while. Each runs out by itself, since a platform such as workerd
 * may drop a call at any `await` without running its `finally`.
 */
export class Leases {
  /** How to release each lease, and when it runs out. The oldest is first. */
  readonly #held = new Map<() => void, number>();
  #total = 0;

  constructor(private readonly ms: number) {}

  get total(): number {
    for (const [release, until] of this.#held) {
      if (until > Date.now()) break;
      release();
    }
    return this.#total;
  }

  /** Returns how to give the amount back. */
  take(amount: number): () => void {
    const release = (): void => {
      if (this.#held.delete(release)) this.#total = this.#held.size > 0 ? this.#total - amount : 0;
    };
    this.#held.set(release, Date.now() + this.ms);
    this.#total += amount;
    return release;
  }
}
