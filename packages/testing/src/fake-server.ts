import { describeKind, isRecord, refuse, refuseCall, type Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import { SCHEMA, type Schema } from "@querent/schema";
import {
  execute,
  GraphQLError,
  parse,
  validate,
  type ExecutionArgs,
  type ExecutionResult,
} from "graphql";

import { executableSchema } from "./executable-schema";
import { readRequest } from "./read-request";
import { Resolver } from "./resolver";
import { unknownFieldIn, type Thing } from "./thing";
import type { FakeData, GeneratedQ } from "./types";

export interface FakeServer {
  /** For `createClient`, or any client that takes a `fetch`. */
  readonly options: { readonly url: string; readonly fetch: typeof fetch };
  /** What was sent, in order. */
  readonly requests: GraphQLRequest[];
}

const NOT_STORED = { errors: [{ message: "PersistedQueryNotFound" }] };

/**
 * Answers queries and mutations on the schema of a generated `Q`, with graphql-js and no socket.
 * Write `data` as results are read: an array stands for a connection, and is paged. What it leaves out is filled in.
 */
export function fakeServer<Q extends GeneratedQ>(q: Q, data?: NoInfer<FakeData<Q>>): FakeServer;
export function fakeServer(q: unknown, data: unknown = {}): FakeServer {
  const schema = schemaOf(q);
  const rootValue = rootOf(schema, data);
  const resolver = new Resolver(schema);
  const requests: GraphQLRequest[] = [];

  async function answer(request: Request): Promise<Response> {
    await nextTurn();
    request.signal.throwIfAborted();
    const sent = await readRequest(request);
    if (!sent) return Response.json(NOT_STORED);
    requests.push(sent);
    const result = await run(sent.query, {
      schema: executableSchema(schema),
      variableValues: sent.variables,
      operationName: sent.operationName,
      rootValue,
      fieldResolver: (parent: Thing, args: Data, _, info) => resolver.resolve(parent, args, info),
      typeResolver: (thing: Thing) => thing.typeName,
    });
    const body = JSON.stringify(
      { ...result, errors: result.errors?.map(withType) },
      (_, value: unknown) => (typeof value === "bigint" ? String(value) : value),
    );
    return new Response(body, { headers: { "content-type": "application/json" } });
  }

  const url = "https://querent.invalid/graphql";
  return { options: { url, fetch: (input, init) => answer(new Request(input, init)) }, requests };
}

/** As graphql-js's `graphql`, but it accepts fields of different types under one key, as GitHub and `Q` do. */
async function run(text: string, args: Omit<ExecutionArgs, "document">): Promise<ExecutionResult> {
  try {
    const document = parse(text);
    const errors = validate(args.schema, document).filter(
      ({ message }) => !message.includes("they return conflicting types"),
    );
    return errors.length > 0 ? { errors } : await execute({ ...args, document });
  } catch (error) {
    if (error instanceof GraphQLError) return { errors: [error] };
    throw error;
  }
}

/** GitHub puts an error's code in `type`, which graphql-js would leave out. */
function withType(error: GraphQLError): object {
  const thrown: unknown = error.originalError;
  return { ...error.toJSON(), ...(isRecord(thrown) && { type: thrown.type }) };
}

/** Lets timers fire between requests, as they would with a network. Unlike a timer, a message is not held up by fake ones. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

function schemaOf(q: unknown): Schema {
  const schema = isRecord(q) ? (q as { [SCHEMA]?: Schema })[SCHEMA] : undefined; // Q's type hides it
  const problem = "fakeServer() needs a schema. Pass the Q of a generated schema module.";
  return schema ?? refuseCall(problem);
}

function rootOf(schema: Schema, data: unknown): Thing {
  if (!isRecord(data)) {
    const problem = `fakeServer()'s data must be an object, not ${describeKind(data)}.`;
    refuseCall(problem);
  }
  const roots = [schema.root("query") ?? [], schema.root("mutation") ?? []].flat();
  const problem = unknownFieldIn(data, roots);
  if (problem) refuse({ code: "unknown-field", problem });
  return { data, typeName: "", place: { path: "", row: 1 } };
}
