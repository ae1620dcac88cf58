/** Searches for the largest amount that a server accepts, between those that it has accepted and rejected. */
export class LimitSearch {
  largestAccepted = 0;
  #smallestRejected = Infinity;
  #wasLastRejected = false;
  /** How many times over the limit the rejected amount was, if the server said. */
  #timesOver: number | undefined;

  constructor(
    /** If a rejection was more than this many times over the limit, the amount worked out from it may still grow. */
    private readonly reach = Infinity,
    /** Within this factor of the limit, another rejection would cost more than it could save. */
    private readonly closeEnough = 2,
  ) {}

  get hasLimit(): boolean {
    return this.#smallestRejected < Infinity;
  }

  /** Whether the limit was found without the server's numbers. */
  get isGuess(): boolean {
    return this.hasLimit && this.#timesOver === undefined;
  }

  /** The amount to try next. */
  next(): number {
    if (!this.hasLimit) return Infinity;
    const [accepted, rejected] = [this.largestAccepted, this.#smallestRejected];
    if (this.isGuess && accepted === 0) return Math.floor(rejected / 4);
    const mayGrow =
      rejected > this.closeEnough * accepted && (!this.#timesOver || this.#timesOver > this.reach);
    const grown = mayGrow ? Math.floor(Math.min(2 * accepted, Math.sqrt(accepted * rejected))) : 0;
    const stated = this.#timesOver ? Math.floor(rejected / this.#timesOver) : 0;
    return Math.max(accepted, stated, grown);
  }

  accepted(amount: number): void {
    this.#wasLastRejected = false;
    this.largestAccepted = Math.max(this.largestAccepted, amount);
  }

  rejected(amount: number, timesOver: number | undefined): void {
    this.#timesOver = this.#costFellInStep(amount, timesOver) ? timesOver : undefined;
    this.#smallestRejected = amount;
    this.#wasLastRejected = true;
    if (this.largestAccepted >= amount) this.largestAccepted = 0;
  }

  /** Lets the amount grow again. */
  forgetRejections(): void {
    this.#smallestRejected = Infinity;
    this.#wasLastRejected = false;
  }

  /** A server's numbers tell how far to cut only if the last cut lowered its cost about as much. */
  #costFellInStep(amount: number, timesOver: number | undefined): boolean {
    if (!this.#wasLastRejected) return true;
    const before = this.#timesOver;
    return (
      !!timesOver && !!before && before / timesOver >= Math.sqrt(this.#smallestRejected / amount)
    );
  }
}
