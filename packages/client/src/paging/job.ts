import { argumentOf, toJSONValue, type Data } from "@querent/ast";
import { effectiveVariables } from "@querent/serializer";

import { dataOrThrow, type Call, type Part } from "../call";
import { PagingError, ResponseError } from "../errors";
import type { Received } from "../http/transport";
import type { ClientEvent } from "../options";
import type { GraphQLErrorEntry } from "../reply";
import { Connection } from "./connection";
import { guideFor, removeHelpers, type Guide } from "./guide";
import type { PageHelper, Resume } from "./helpers";
import { Instrumented } from "./instrument";
import { pathOf } from "./route";
import { Scan, type Site } from "./scan";

/** The paging of one call: its result so far, and the connections that are not finished. */
export class Job {
  /** The first request. */
  readonly part: Part;
  data: Data = {};
  unfinished: Connection[] = [];
  /** The connections that are not inside another. */
  readonly outermost: Connection[] = [];
  readonly #instrumented: Instrumented;
  readonly #guide: Guide;
  readonly #scan: Scan;
  #depth = 0;

  constructor(
    readonly call: Call,
    private readonly onEvent: ((event: ClientEvent) => void) | undefined,
    private readonly resume?: Resume,
  ) {
    this.#instrumented = new Instrumented(call, resume);
    this.#guide = guideFor(this.#instrumented);
    this.part = { node: this.#instrumented.node, variables: call.variables };
    this.#scan = new Scan(this.part.node.operation === "query", (site, helper) =>
      this.#open(site, helper),
    );
  }

  /** Takes in the answer to `part`. */
  start(received: Received): void {
    if (received.reply.errors) {
      removeHelpers(received.reply.data, this.#guide, this.#instrumented.prefix);
    }
    this.data = dataOrThrow(received);
    this.outermost.length = 0;
    this.#scan.object({
      object: this.data,
      guide: this.#guide,
      route: { steps: [], isUnproven: false },
      path: [],
    });
  }

  followUp(connection: Connection): Part {
    const { node, variables } = this.part;
    // A mutation's directives may not be allowed on a query.
    const directives = node.operation === "query" ? node.directives : [];
    const selections = connection.selectNext(node.selections);
    return { node: { ...node, operation: "query", directives, selections }, variables };
  }

  /** Takes in the answer to `followUp`. */
  advance(connection: Connection, { reply, retryAt }: Received): void {
    const page = connection.findNext(reply.data);
    // Walking back through a plain list asks its other items too, and their errors do not matter.
    const errors = page
      ? reply.errors?.filter((error) => isOnRoute(error, connection))
      : reply.errors;
    if (errors?.length && !isGone(errors, connection)) {
      removeHelpers(this.data, this.#guide, this.#instrumented.prefix);
      throw new ResponseError(
        { ...reply, data: this.data, errors: errors.map((error) => relocate(error, connection)) },
        retryAt,
      );
    }
    if (!page) {
      throw new PagingError(
        connection.site.path,
        "Its parent moved or vanished between pages. Run the operation again.",
      );
    }
    this.#accept(connection, page, connection.listKeys);
  }

  #open(site: Site, helper: PageHelper): void {
    const isOutermost = this.#depth === 0;
    const from = argumentOf(helper.field, helper.direction.from);
    const cursor =
      from && toJSONValue(from, effectiveVariables(this.part.node, this.part.variables));
    const connection = new Connection(site, helper, {
      cursor,
      count: (isOutermost && this.resume?.count) || 0,
    });
    if (isOutermost) this.outermost.push(connection);
    this.#accept(connection, site, site.guide.children.keys());
  }

  #accept(connection: Connection, page: Site, keys: Iterable<string>): void {
    const offset = connection.count;
    connection.accept(page.object);
    if (connection.done) connection.flush();
    else this.unfinished.push(connection);
    this.onEvent?.({
      type: "page",
      path: page.path,
      count: connection.count,
      done: connection.done,
    });
    this.#depth++;
    this.#scan.children(page, keys, offset);
    this.#depth--;
  }
}

function isOnRoute({ path = [] }: GraphQLErrorEntry, { site }: Connection): boolean {
  return pathOf(site.route).every(
    (key, index) => typeof key === "string" || (path[index] ?? key) === key,
  );
}

/** GitHub reports a parent that `node(id:)` no longer finds as an error. */
function isGone(errors: readonly GraphQLErrorEntry[], { site }: Connection): boolean {
  const isNotFound = ({ type, extensions, path }: GraphQLErrorEntry): boolean =>
    path?.length === 1 && [type, extensions?.type, extensions?.code].includes("NOT_FOUND");
  return site.route.anchor !== undefined && errors.every(isNotFound);
}

/** Gives an error the path that it has in the user's own operation. */
function relocate(error: GraphQLErrorEntry, { site, count }: Connection): GraphQLErrorEntry {
  if (!error.path) return error;
  const below = error.path.slice(pathOf(site.route).length);
  const shifted = below.map((key, index) =>
    index === 1 && typeof key === "number" ? key + count : key,
  );
  return { ...error, locations: undefined, path: [...site.path, ...shifted] };
}
