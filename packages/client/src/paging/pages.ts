import {
  collectFields,
  getOwn,
  isList,
  isRecord,
  toJSONValue,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";
import { effectiveVariables } from "@querent/serializer";

import type { Call } from "../call";
import { PagingError } from "../errors";
import type { Transport } from "../http/transport";
import { requestFor } from "../merge";
import type { Page, PagesOptions } from "../types";
import { fingerprint, loadCursor, saveCursor } from "./cursor";
import { advanceOne, finish } from "./finish";
import { Job } from "./job";

/** The response keys that lead to an outermost `.all()` connection, each with its field. */
type Trail = readonly (readonly [string, FieldNode])[];

export async function* pages(
  transport: Transport,
  call: Call,
  options: PagesOptions,
): AsyncGenerator<Page<unknown>, void> {
  const trail = theOutermost(call);
  const path = trail.map(([key]) => key);
  const print = fingerprint(describe(trail, call));
  const resume =
    options.cursor === undefined || options.cursor === null
      ? undefined
      : loadCursor(options.cursor, print, path);
  if (resume && resume.count >= (trail.at(-1)?.[1].all?.limit ?? Infinity)) return;

  const job = new Job(call, transport.settings.onEvent, resume);
  job.start(
    await transport.send(requestFor(job.part), {
      ...options,
      isMutation: false,
      isOneOff: !!resume,
    }),
  );
  const [outer] = job.outermost;
  if (!outer) return;
  if (outer.site.path.length > path.length) {
    throw new PagingError(
      path,
      "pages() cannot page a connection inside a list. Use run(), or page the list instead.",
    );
  }

  for (
    let yielded = resume?.count ?? 0;
    ;
    yielded = outer.count, await advanceOne(transport, job, outer, options)
  ) {
    job.unfinished = job.unfinished.filter((connection) => connection !== outer);
    await finish(transport, job, options);
    outer.flush();
    if (outer.count > yielded) {
      yield {
        nodes: nodesAt(call.op.parse(job.data, options), path),
        cursor: saveCursor(print, outer),
      };
    }
    if (outer.done) return;
  }
}

function theOutermost({ prepared: { node } }: Call): Trail {
  if (node.operation !== "query") {
    throw new PagingError([], `pages() takes a query, not a ${node.operation}.`);
  }
  const [trail, ...others] = trailsIn(node.selections);
  if (!trail) throw new PagingError([], "pages() needs a connection that is marked with .all().");
  if (others.length > 0) {
    const places = [trail, ...others].map((one) => one.map(([key]) => key).join(".")).join(" and ");
    throw new PagingError(
      [],
      `pages() follows one outermost .all() connection, but there are ${places}. Use run(), or split the query.`,
    );
  }
  return trail;
}

function trailsIn(selections: readonly SelectionNode[]): Trail[] {
  return [...collectFields(selections)].flatMap(([key, group]): Trail[] => {
    const fields = group.map(({ field }) => field);
    const paged = fields.find(({ all }) => all);
    if (paged) return [[[key, paged]]];
    return trailsIn(fields.flatMap((field) => field.selections)).flatMap((trail) =>
      fields[0] ? [[[key, fields[0]], ...trail]] : [],
    );
  });
}

/**
 * What decides the nodes and their order. Selections, aliases and page sizes may change between
 * runs. Saved cursors hold a fingerprint of this text, so it must never change within a format.
 */
function describe(trail: Trail, { prepared, variables }: Call): string {
  const values = effectiveVariables(prepared.node, variables);
  const described = trail.map(([, { name, arguments: fields }]) => {
    const args = toJSONValue({ kind: "Object", fields }, values);
    const { first, last, ...filters } = isRecord(args) ? args : {};
    return [
      name,
      typeof first !== "number" && typeof last === "number",
      { ...filters, after: undefined, before: undefined },
    ];
  });
  return JSON.stringify(described, (_, value: unknown) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

function nodesAt(result: unknown, path: readonly string[]): unknown[] {
  const connection = path.reduce(
    (value, key) => (isRecord(value) ? getOwn(value, key) : undefined),
    result,
  );
  const nodes = isRecord(connection) ? (connection.nodes ?? connection.edges) : connection;
  if (isList(nodes)) return nodes;
  throw new PagingError(
    path,
    "The parsed result has no list here. Keep this path in the schema given to .returns().",
  );
}
