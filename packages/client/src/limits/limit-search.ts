/** How many requests must be accepted before a trial: at first, and after many trials have been rejected. */
const WAIT = { shortest: 4, longest: 48 };

/**
 * Searches for the largest amount that a server accepts, between those that it has accepted and rejected. A rejection
 * may have been chance, or one tenant's alone. So a trial of twice the amount is due now and then, and goes on while it passes.
 */
export class LimitSearch {
  largestAccepted = 0;
  #smallestRejected = Infinity;
  #wasLastRejected = false;
  /** How many times over the limit the rejected amount was, if the server said. */
  #timesOver: number | undefined;
  #wait = WAIT.shortest;
  #waited = 0;

  constructor(
    /** Within this factor of the limit, another rejection would cost more than it could save. */
    private readonly closeEnough = 2,
  ) {}

  get hasLimit(): boolean {
    return this.#smallestRejected < Infinity;
  }

  get isTrialDue(): boolean {
    return this.hasLimit && this.#waited >= this.#wait;
  }

  /** The amount to try next. `onTrial` is the one search, if any, whose trial the request is. */
  next(onTrial?: LimitSearch): number {
    if (!this.hasLimit) return Infinity;
    if (onTrial === this) return 2 * Math.max(1, this.next());
    const [accepted, rejected] = [this.largestAccepted, this.#smallestRejected];
    if (this.#timesOver) return Math.max(accepted, Math.floor(rejected / this.#timesOver + 1e-9));
    if (accepted === 0) return Math.floor(rejected / 4);
    if (rejected <= this.closeEnough * accepted) return accepted;
    return Math.floor(Math.min(2 * accepted, Math.sqrt(accepted * rejected)));
  }

  accepted(amount: number): void {
    this.#wasLastRejected = false;
    this.largestAccepted = Math.max(this.largestAccepted, amount);
    this.#waited++;
    if (amount >= this.#smallestRejected) {
      [this.#smallestRejected, this.#wait] = [Infinity, WAIT.shortest];
    }
  }

  rejected(amount: number, timesOver: number | undefined): void {
    this.#timesOver = this.#costFellInStep(amount, timesOver) ? timesOver : undefined;
    this.#smallestRejected = amount;
    this.#wasLastRejected = true;
    this.#waited = 0;
    if (this.largestAccepted >= amount) this.largestAccepted = 0;
  }

  failTrial(): void {
    this.#waited = 0;
    this.#wait = Math.min(4 * this.#wait, WAIT.longest);
  }

  startTrials(): void {
    this.#waited = this.#wait = WAIT.shortest;
  }

  /** For when there was nothing larger to send. */
  putOffTrial(): void {
    this.#waited = 0;
  }

  /** A server's numbers tell how far to cut only if the last cut lowered its cost about as much. */
  #costFellInStep(amount: number, timesOver: number | undefined): boolean {
    if (!this.#wasLastRejected) return true;
    const before = this.#timesOver;
    const fall = before && timesOver ? before / timesOver : 0;
    return fall >= Math.sqrt(this.#smallestRejected / amount);
  }
}
