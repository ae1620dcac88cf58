import { isRecord, refuseCall } from "@querent/ast";
import { PagingError, Plan, Stream, type PagedField, type StreamOptions } from "@querent/paging";

import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { Execution } from "../execute/execution";
import { Loop } from "../execute/loop";
import type { Options, PageWithData } from "../types";

const UNPARSED =
  "until sees one row at a time, before the lists inside it are whole, and such a result does not fit .returns(). Remove its rules on the lengths of lists.";

type Page = PageWithData<unknown, unknown>;

/** Reads the outermost list of one call, a page at a time. */
class PageReader {
  readonly #execution: Execution;
  readonly #loop: Loop;
  /** How many rows have been handed out, also before the cursor. */
  #count: number;

  constructor(
    engine: Engine,
    call: Call,
    options: Options,
    private readonly stream: Stream,
    stop: Pick<StreamOptions, "end" | "enough" | "until">,
  ) {
    const { plan, fields, start } = stream;
    this.#count = start.count;
    this.#loop = new Loop(engine, options, start.count === 0);
    this.#execution = new Execution(call, engine, options, plan, { fields, start, ...stop });
  }

  /** Fetches until so many new rows have come, with their inner lists whole, or until the list has ended. */
  async fetch(rows: number, mustKnowNext = false): Promise<{ hasRows: boolean; hasNext: boolean }> {
    for (const { pager } = this.#execution; ;) {
      pager?.turnPage();
      await this.#loop.run([this.#execution]);
      this.#execution.throwIfFailed();
      const list = pager?.streamed;
      const fetched = (list?.checkpoint.count ?? 0) - this.#count;
      const hasRows = fetched > 0;
      if (!list || list.isDone) return { hasRows, hasNext: !!list?.wasCut };
      if (fetched >= rows && (list.hasMore || !mustKnowNext)) return { hasRows, hasNext: true };
    }
  }

  /** The rows that have been fetched since the last page. */
  take(): Page {
    const list = this.#execution.pager?.streamed;
    const [before, progress] = [this.#count, list?.progress ?? this.stream.start];
    this.#count = progress.count;
    const data = this.#execution.result(before);
    const nodes = list && progress.count > before ? this.stream.rowsIn(data, list.field) : [];
    const [cursor, total] = [this.stream.save(progress), list?.total];
    return { nodes, cursor, data, ...(total !== undefined && { total }) };
  }
}

export async function page(engine: Engine, call: Call, options: Options): Promise<unknown> {
  const stream = new Stream(new Plan(call), "page", options.cursor);
  const stop = stream.onePage();
  const reader = new PageReader(engine, call, options, stream, stop);
  const { hasNext } = await reader.fetch(stop.end - stream.start.count, true);
  return { ...reader.take(), hasNext };
}

export async function* pages(
  engine: Engine,
  call: Call,
  options: Options,
): AsyncGenerator<Page, void> {
  const stream = new Stream(new Plan(call), "pages", options.cursor);
  if (stream.isSpent) return;

  let unparsed: { readonly cause: unknown } | undefined;
  function until(data: unknown, field: PagedField): boolean {
    let rows: unknown[] = [];
    try {
      rows = stream.rowsIn(call.op.parse(data, options), field);
    } catch (cause) {
      unparsed ??= { cause }; // if the whole page fails too, its error says more
    }
    return rows.some((row) => isTrue(options.until?.(row)));
  }

  const reader = new PageReader(engine, call, options, stream, { until: options.until && until });
  async function nextPage(isFirst = false): Promise<Page | undefined> {
    const { hasRows } = await reader.fetch(1);
    // With no page to parse, a null where `.required()` forbids one would pass for an empty list.
    const next = hasRows || (isFirst && call.prepared.marked) ? reader.take() : undefined;
    if (unparsed) throw Object.assign(new PagingError([], "unpageable", UNPARSED), unparsed);
    return hasRows ? next : undefined;
  }

  for (let current = await nextPage(true); current;) {
    const ahead = options.prefetch ? nextPage() : undefined;
    ahead?.catch(() => undefined); // it is thrown below, if the loop gets that far
    yield current;
    options.signal?.throwIfAborted();
    current = await (ahead ?? nextPage());
  }
}

/** A promise would count as true, and end the list at its first row. */
function isTrue(answer: unknown): boolean {
  if (!isRecord(answer) || !("then" in answer)) return Boolean(answer);
  refuseCall("pages()'s until must return a Boolean, not a promise.");
}
