interface Lease {
  readonly amount: number;
  readonly until: number;
}

/**
 * Amounts that calls hold for a while. Each runs out by itself, since a platform such as workerd
 * may drop a call at any `await` without running its `finally`.
 */
export class Leases {
  /** Oldest first. */
  readonly #held = new Set<Lease>();
  #total = 0;

  constructor(private readonly ms: number) {}

  get total(): number {
    for (const lease of this.#held) {
      if (lease.until > Date.now()) break;
      this.#release(lease);
    }
    return this.#total;
  }

  /** Returns how to give it back. */
  take(amount: number): () => void {
    const lease = { amount, until: Date.now() + this.ms };
    this.#held.add(lease);
    this.#total += amount;
    return () => this.#release(lease);
  }

  #release(lease: Lease): void {
    if (this.#held.delete(lease)) {
      this.#total = this.#held.size > 0 ? this.#total - lease.amount : 0;
    }
  }
}
