import { Stream } from "@querent/paging";

import type { Call } from "../execute/call";
import { watch } from "../http/sleep";
import type { Engine } from "../execute/engine";
import { Execution, planOf } from "../execute/execution";
import { Loop } from "../execute/execute";
import type { Page, PagesOptions } from "../types";

type PageWithData = Page<unknown, unknown>;

export async function* pages(
  engine: Engine,
  call: Call,
  options: PagesOptions,
): AsyncGenerator<PageWithData, void> {
  const stream = Stream.open(planOf(call), options.cursor);
  const start = stream.load(options.cursor);
  if (stream.isSpent(start)) return;

  // A page that is being fetched ahead must stop when the loop is left.
  const controller = options.prefetch ? new AbortController() : undefined;
  options.signal?.throwIfAborted();
  const unwatch = watch(controller && options.signal, () =>
    controller?.abort(options.signal?.reason),
  );
  const signal = controller?.signal ?? options.signal;
  const loop = new Loop(engine, { ...options, signal, isOneOff: start.count > 0 });
  const execution = new Execution(call, engine, options, stream.plan, {
    fields: stream.fields,
    start,
  });
  let count = start.count;

  /** The next page that has rows, with its inner lists whole. */
  async function fetchPage(): Promise<PageWithData | undefined> {
    do {
      execution.pager?.turnPage();
      await loop.run([execution]);
      const list = execution.pager?.streamed;
      execution.throwIfFailed();
      if (list && list.checkpoint.count > count) {
        const { field, progress, total } = list;
        count = progress.count;
        const data = execution.result();
        const nodes = stream.rowsIn(data, field);
        return {
          nodes,
          cursor: stream.save(progress),
          data,
          ...(total !== undefined && { total }),
        };
      }
    } while (execution.pager?.streamed?.isDone === false);
    // With no page to parse, a null where `.required()` forbids one would pass for an empty list.
    if (count === start.count && call.prepared.marked) execution.result();
    return undefined;
  }

  try {
    for (let page = await fetchPage(); page;) {
      const ahead = controller && fetchPage();
      ahead?.catch(() => undefined); // it is thrown below, if the loop gets that far
      yield page;
      page = await (ahead ?? fetchPage());
    }
  } finally {
    unwatch();
    controller?.abort();
  }
}
