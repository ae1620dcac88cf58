/** A seeded source of choices (mulberry32), for generators that follow a schema step by step. */
export class Random {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** `undefined` if there is nothing to pick. */
  pick(options: readonly any[]): any {
    return options[Math.floor(this.next() * options.length)];
  }

  times(min: number, max: number, make: () => any): any[] {
    return Array.from({ length: min + Math.floor(this.next() * (max - min + 1)) }, make);
  }
}
