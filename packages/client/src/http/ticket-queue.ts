/** A queue that gives the lowest ticket first. It is a binary heap, so no step scans the queue. */
export class TicketQueue<Item extends { readonly ticket: number }> {
  readonly #heap: Item[] = [];

  get size(): number {
    return this.#heap.length;
  }

  get first(): Item | undefined {
    return this.#heap[0];
  }

  add(item: Item): void {
    const heap = this.#heap;
    let index = heap.length;
    for (;;) {
      const parentIndex = (index - 1) >> 1;
      const parent = index > 0 ? heap[parentIndex] : undefined;
      if (!parent || parent.ticket < item.ticket) break;
      heap[index] = parent;
      index = parentIndex;
    }
    heap[index] = item;
  }

  removeFirst(): void {
    const heap = this.#heap;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let index = 0;
    for (;;) {
      const left = 2 * index + 1;
      const isRightLower = (heap[left + 1]?.ticket ?? Infinity) < (heap[left]?.ticket ?? Infinity);
      const childIndex = isRightLower ? left + 1 : left;
      const child = heap[childIndex];
      if (!child || last.ticket < child.ticket) break;
      heap[index] = child;
      index = childIndex;
    }
    heap[index] = last;
  }
}
