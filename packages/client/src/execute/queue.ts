import type { Due } from "./execution";
import type { Settings, Smaller } from "../options";
import { Pack } from "../limits/merged-request";
import { fitPart, type Part, type Waiting } from "../limits/fit";
import { resizablesIn } from "../limits/page-sizes";

/** Queries of one shape that may share a request, or the half of a request. */
interface Line {
  readonly context: string;
  /** A half has none, so that nothing joins it. */
  readonly shape: string | undefined;
  /** How many levels of lists its queries fetch. */
  readonly height: number;
  items: Waiting[];
}

/** What keeps a request from being any that fits. */
export interface Caution {
  /** Whether it must be one like those that the server has taken. */
  readonly onlyProven: boolean;
  readonly onlyOneQuery: boolean;
}

/** A larger request may be refused, so it is tried only if it would save more than that. */
const WORTH_TRYING = 4;

const isTight = ({ items }: Line): boolean => !!items[0]?.shape.operation.tight;
const isLive = ({ due }: Waiting): boolean => !due.execution.hasFailed;

function lineOf({ due, shape }: Waiting): Line {
  const height = Math.max(0, ...resizablesIn(due.tree).map(({ depth }) => depth + 1));
  return { context: due.execution.context, shape: shape.name, height, items: [] };
}

/** The queries of one call that wait to be sent. It packs them only when a request leaves, with all that is known by then. */
export class Queue {
  #lines: Line[] = [];
  #tallest = 0;
  /** The most queries of each shape that this call has had taken, whatever their operations. */
  readonly #taken = new Map<string, number>();

  constructor(
    private readonly limits: Settings["limits"],
    private readonly size: number,
  ) {}

  get isEmpty(): boolean {
    return !this.#lines.some(({ items }) => items.some(isLive));
  }

  startRound(dues: readonly Due[]): void {
    for (const due of dues) {
      const waiting = { due, shape: due.execution.memory.shapeOf(due.tree), cuts: 0 };
      this.#lineFor(waiting).items.push(waiting);
    }
    for (const line of this.#lines) line.items = line.items.filter(isLive);
    this.#lines = this.#lines.filter(({ items }) => items.length > 0);
    this.#tallest = this.#lines.reduce((most, { height }) => Math.max(most, height), 0);
  }

  /** Returns queries to the front, to be packed anew. */
  putBack(items: readonly Waiting[]): void {
    for (const waiting of items.toReversed()) this.#lineFor(waiting).items.unshift(waiting);
  }

  /** Returns queries to the front, as a group that no others join. */
  putBackTogether(items: Waiting[]): void {
    if (items[0]) this.#lines.unshift({ ...lineOf(items[0]), shape: undefined, items });
  }

  putBackInHalves(items: readonly Waiting[]): void {
    const middle = Math.ceil(items.length / 2);
    this.putBackTogether(items.slice(middle));
    this.putBackTogether(items.slice(0, middle));
  }

  takeAll(): Waiting[] {
    return this.#lines.splice(0).flatMap(({ items }) => items);
  }

  /** The next request, or `undefined` if none should leave now. */
  take({ onlyProven, onlyOneQuery }: Caution): Pack | undefined {
    for (const line of this.#lines) {
      while (line.items[0] && !isLive(line.items[0])) line.items.shift();
      if (line.items.length === 0) continue;
      const lines = [line, ...this.#companionsOf(line)];
      const { pack, isFull } = this.#fill(lines, onlyOneQuery ? 1 : this.size);
      // Room is scarce, and the taller queries of this round will bring more of these.
      const canWait = isTight(line) && line.shape !== undefined && line.height < this.#tallest;
      if (!pack || (canWait && !isFull)) continue;
      if (onlyProven && !this.isProven(pack)) return undefined;

      let left = pack.parts.length;
      for (const { items } of lines) left -= items.splice(0, left).length;
      return pack;
    }
    return undefined;
  }

  isProven(pack: Pack): boolean {
    const { shape } = pack.parts[0].waiting;
    return (
      pack.isProven ||
      (!shape.operation.tight && pack.parts.length <= (this.#taken.get(shape.name) ?? 0))
    );
  }

  noteTaken(pack: Pack): void {
    const { name } = pack.parts[0].waiting.shape;
    this.#taken.set(name, Math.max(this.#taken.get(name) ?? 0, pack.parts.length));
    pack.noteTaken();
  }

  #lineFor(waiting: Waiting): Line {
    const known = this.#lines.find(
      ({ context, shape }) =>
        shape === waiting.shape.name && context === waiting.due.execution.context,
    );
    const line = known ?? lineOf(waiting);
    if (!known) this.#lines.push(line);
    return line;
  }

  /** Shapes mix until there is a limit to learn, which a mixed request would not tell. */
  #companionsOf(line: Line): Line[] {
    const mixes = (one: Line): boolean => one.shape !== undefined && !isTight(one);
    if (!mixes(line)) return [];
    return this.#lines.filter(
      (other) => other !== line && other.context === line.context && mixes(other),
    );
  }

  #fill(lines: readonly Line[], size: number): { pack: Pack | undefined; isFull: boolean } {
    const candidates = lines.flatMap(({ items }) => items.slice(0, size)).slice(0, size);
    const backlog = lines.reduce((sum, { items }) => sum + items.length, 0);
    const parts: Part[] = [];
    let most = Math.min(size, this.limits.queries);
    let nodes = 0;
    let reason: Smaller = "limits";
    for (const waiting of candidates) {
      const { queries, operation } = waiting.shape;
      const part = fitPart(waiting, this.limits, candidates.length > 1 && most > 1);
      const start = Math.floor(operation.startingWeight / part.weight);
      // Whole pages come before company, and more company is tried only where many wait.
      const isCut = !!operation.tight && part.share < 1;
      const allowed = isCut ? 1 : queries.next(start, backlog > WORTH_TRYING * queries.taken);
      if (allowed < most) [most, reason] = [allowed, operation.tight ?? reason];
      nodes += part.nodes;
      if (parts.length > 0 && (parts.length >= most || nodes > this.limits.nodes)) break;
      parts.push(part);
    }

    const [first, ...others] = parts;
    const isHalf = lines[0]?.shape === undefined;
    const isShort = parts.length < candidates.length;
    const smaller =
      parts.find((part) => part.smaller)?.smaller ??
      (isShort ? reason : isHalf && first?.waiting.cuts ? "refused" : undefined);
    return {
      pack: first && new Pack([first, ...others], smaller, isHalf),
      isFull: isShort || parts.length >= most,
    };
  }
}
