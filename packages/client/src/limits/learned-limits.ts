import { mostRows, type PagedField, type PagedTree, type PageSizes } from "@querent/paging";

import type { Smaller } from "../options";
import { fingerprintOf } from "../fingerprint";
import { LruMap } from "../lru-map";
import { LimitSearch } from "./limit-search";
import { ListLengths } from "./list-lengths";

const REMEMBERED_OPERATIONS = 256;
/** How many requests must be taken in a row before a guessed limit is tried again. */
const PATIENCE = { first: 64, most: 1024 };

/** What a server takes of one of an operation's queries: the first, or the follow-ups of one list. */
export class Shape {
  /** The weight of one such query. A server's cost follows it only roughly. */
  readonly weight = new LimitSearch(8);
  /** The largest share of a full outer page that was taken. */
  share = 0;
  /** How many of them in a request. */
  readonly queries = new LimitSearch();

  constructor(
    /** The names of its paged fields. Queries with the same are alike enough to share a limit. */
    readonly name: string,
    readonly operation: OperationMemory,
  ) {}

  get hasLimit(): boolean {
    return this.weight.hasLimit || this.queries.hasLimit;
  }
}

function nameOf(tree: readonly PagedTree[]): string {
  return tree.map(({ field, below }) => `${field.name}(${nameOf(below)})`).join();
}

/** What the client has learned of one operation on its server. */
export class OperationMemory {
  pageSize = Infinity;
  /** Why its requests are cut, once one has been refused for its size. */
  tight: Smaller | undefined;
  /** The total weight of the heaviest request taken. A shape with no limit of its own starts there. */
  #heaviest = 0;
  #guessedWeight = Infinity;
  #takenInARow = 0;
  #patience = PATIENCE.first;
  readonly #shapes = new Map<string, Shape>();
  readonly #lengths = new Map<string, ListLengths>();

  get startingWeight(): number {
    return this.tight ? this.#heaviest || this.#guessedWeight : Infinity;
  }

  shapeOf(tree: readonly PagedTree[]): Shape {
    const name = nameOf(tree);
    const shape = this.#shapes.get(name) ?? new Shape(name, this);
    this.#shapes.set(name, shape);
    return shape;
  }

  lengthsOf({ name }: PagedField): ListLengths {
    const lengths = this.#lengths.get(name) ?? new ListLengths();
    this.#lengths.set(name, lengths);
    return lengths;
  }

  /** The first page that is enough for most of a field's lists. */
  readonly enough: PageSizes = (field) =>
    this.lengthsOf(field).enough(Math.min(this.pageSize, mostRows(field)));

  noteRefused(reason: Smaller, guessedWeight: number): void {
    this.tight = reason;
    this.#guessedWeight = Math.max(1, guessedWeight);
    this.#takenInARow = 0;
  }

  noteTaken(weight: number, shape: Shape): void {
    this.#heaviest = Math.max(this.#heaviest, weight);
    // A timeout may well have been chance. Other refusals are at times the fault of a few heavy rows.
    const patience = this.tight === "timeout" ? this.#patience : PATIENCE.most;
    if (!this.tight || ++this.#takenInARow < patience) return;
    const guess = [shape.weight, shape.queries].find(({ isGuess }) => isGuess);
    if (guess) guess.lift();
    else if (!this.#loosen()) return;
    this.#takenInARow = 0;
    this.#patience = Math.min(4 * this.#patience, PATIENCE.most);
  }

  /** For when the smallest request fails too, which shows that size was not to blame. */
  forget(shape: Shape): void {
    shape.weight.clear();
    shape.queries.clear();
    this.#loosen();
  }

  #loosen(): boolean {
    if ([...this.#shapes.values()].some(({ hasLimit }) => hasLimit)) return false;
    this.tight = undefined;
    return true;
  }
}

/** What a client has learned of its server's limits, for the operations that it ran last. */
export class Memory {
  readonly #operations = new LruMap<OperationMemory>(REMEMBERED_OPERATIONS);

  of(text: string): OperationMemory {
    const key = fingerprintOf(text);
    return this.#operations.get(key) ?? this.#operations.set(key, new OperationMemory());
  }
}
