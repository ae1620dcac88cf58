import type { Engine } from "../execute/engine";
import { Execution } from "../execute/execution";
import { Loop } from "../execute/loop";
import type { Options } from "../types";
import { fulfilledIn, settle, startEach } from "./entries";

export async function batch(engine: Engine, queries: unknown, options: Options): Promise<unknown> {
  const entries = startEach("batch", engine, queries, options, Execution);
  await new Loop(engine, options).run(fulfilledIn(entries));
  return entries.map((one) =>
    one.status === "fulfilled" ? settle(() => one.value.result()) : one,
  );
}
