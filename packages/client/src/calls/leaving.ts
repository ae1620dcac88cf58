import { watch } from "../http/sleep";

const LEFT = Symbol("left");

/**
 * Runs a generator with a signal that aborts when the caller's does, or when the loop is left. A generator's
 * own `return` would wait for a `next` that is under way, which may never end.
 */
export function untilLeft<Item>(
  signal: AbortSignal | undefined,
  start: (signal: AbortSignal) => AsyncGenerator<Item, void>,
): AsyncGenerator<Item, void> {
  const controller = new AbortController();
  const items = (async function* () {
    signal?.throwIfAborted();
    // `AbortSignal.any` has no way to stop watching.
    const unwatch = watch(signal, () => controller.abort(signal?.reason));
    try {
      yield* start(controller.signal);
    } catch (error) {
      if (error !== LEFT) throw error;
    } finally {
      unwatch();
      controller.abort(LEFT);
    }
  })();
  const [finish, fail] = [items.return.bind(items), items.throw.bind(items)];
  items.return = (value) => (controller.abort(LEFT), finish(value));
  items.throw = (error) => (controller.abort(LEFT), fail(error));
  return items;
}
