/** Costs have parts that do not shrink, so a cut in exact proportion would fall just short. */
const MARGIN = 0.95;

/** Homes in on the largest amount that a server takes, from the amounts that it took and refused. */
export class LimitSearch {
  /** The largest amount taken. */
  taken = 0;
  #refused = Infinity;
  #refusalsInARow = 0;
  #isLifted = false;
  /** How many times over the limit the refused amount was, if the server said. */
  #over: number | undefined;

  /** A limit worked out from a refusal that was more than `reach` times over it is only a first try. */
  constructor(private readonly reach = Infinity) {}

  get hasLimit(): boolean {
    return this.#refused < Infinity;
  }

  /** Whether its limit was found without the server's numbers. */
  get isGuess(): boolean {
    return this.hasLimit && this.#over === undefined;
  }

  /** The most that the server has taken, or has said that it would. */
  get safe(): number {
    return Math.max(this.taken, this.#over ? Math.floor((this.#refused / this.#over) * MARGIN) : 0);
  }

  /** The amount to try next. Before any refusal, that is at least `start`. */
  next(start: number, mayGrow = true): number {
    const { taken, safe } = this;
    const refused = this.#refused;
    // Each refusal in a row cuts deeper: to a quarter, to a quarter again, and then to a sixteenth.
    if (this.isGuess && taken === 0) {
      return Math.floor(refused / 4 ** Math.max(1, this.#refusalsInARow - 1));
    }
    // Closer than a half is not worth another refusal.
    const hasRoom = refused > 2 * taken && (!this.#over || this.#over > this.reach);
    const grown =
      mayGrow && hasRoom && taken > 0
        ? Math.floor(Math.min(2 * taken, Math.sqrt(taken * refused)))
        : 0;
    const knowsBetter = this.hasLimit || (this.#isLifted && start < Infinity);
    return Math.max(knowsBetter ? 0 : start, safe, grown);
  }

  take(amount: number): void {
    this.#refusalsInARow = 0;
    if (amount < this.#refused) this.taken = Math.max(this.taken, amount);
  }

  refuse(amount: number, over: number | undefined): void {
    // It was sent before the last refusal came back.
    if (amount >= this.#refused) return;
    this.#over = this.#fellInStep(amount, over) ? over : undefined;
    this.#refused = amount;
    this.#refusalsInARow++;
    if (this.taken >= amount) this.taken = 0;
  }

  /** Lets the amount grow again. */
  lift(): void {
    this.#refused = Infinity;
    this.#over = undefined;
    this.#isLifted = this.taken > 0;
  }

  clear(): void {
    this.taken = this.#refusalsInARow = 0;
    this.lift();
  }

  /** A server's numbers tell how far to cut only if the last cut lowered its cost about as much. */
  #fellInStep(amount: number, over: number | undefined): boolean {
    if (this.#refusalsInARow === 0) return true;
    return !!over && !!this.#over && this.#over / over >= Math.sqrt(this.#refused / amount);
  }
}
