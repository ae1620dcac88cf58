import { setTimeout as sleep } from "node:timers/promises";

import type { Reply } from "@querent/client";
import type { GraphQLSchema } from "graphql";

import { Failure, type Warn } from "../failure";
import { Endpoint } from "./endpoint";
import { firstErrorIn, introspectionIn, schemaFromIntrospection } from "./from-introspection";
import {
  EVERYTHING,
  guessesBelow,
  introspectionQuery,
  withoutRejected,
  type Extent,
} from "./introspection-query";

/** The waits before an unexplained error is taken to be lasting. */
const PATIENCE_MS = [200, 600];
const DISABLED = /introspection/i;
const RATE_LIMIT = /rate.?limit|throttl|too many requests/i;

interface Answer {
  readonly extent: Extent;
  readonly reply: Reply;
  /** Of all its errors. */
  readonly messages: string;
}

type Ask = (extent: Extent) => Promise<Answer>;

export async function schemaFromURL(
  address: string,
  headerLines: readonly string[],
  descriptions: boolean,
  warn: Warn,
): Promise<GraphQLSchema> {
  const endpoint = new Endpoint(address, headerLines);
  const { shown } = endpoint;
  const { extent, reply, messages } = await askForTheMost(async (extent) => {
    const reply = await endpoint.ask(introspectionQuery(extent, descriptions));
    return {
      extent,
      reply,
      messages: reply.errors?.map(({ message }) => message).join("\n") ?? "",
    };
  });

  if (reply.errors && !introspectionIn(reply)) {
    const error = `"${firstErrorIn(reply)}"`;
    if (RATE_LIMIT.test(messages)) {
      throw new Failure(`${shown} limits the rate: ${error} Try again later.`);
    }
    throw new Failure(
      DISABLED.test(messages)
        ? `${shown} refused introspection: ${error} If it is disabled there, pass the schema as a file.`
        : `${shown} answered with an error: ${error} Try again later, or pass the schema as a file.`,
    );
  }
  const schema = schemaFromIntrospection(reply, `The answer of ${shown}`, warn);
  if (extent.without.length > 0) {
    warn(
      `${shown} does not tell of ${extent.without.join(", or of ")}, so the module has none. If the schema has any, pass it as SDL.`,
    );
  }
  return schema;
}

async function askForTheMost(ask: Ask): Promise<Answer> {
  let answer = await insist(ask, EVERYTHING);
  for (let less = lessAfter(answer); less; less = lessAfter(answer)) {
    answer = await insist(ask, less);
  }
  if (!isUnexplained(answer) || introspectionIn(answer.reply)) return answer;

  for (const extent of guessesBelow(answer.extent)) {
    const guess = await ask(extent);
    if (guess.reply.errors) continue;
    // The guess may have worked only because the trouble has passed.
    const again = await ask(answer.extent);
    return again.reply.errors ? guess : again;
  }
  return answer;
}

/** Repeats the same question while its error may be a passing one. */
async function insist(ask: Ask, extent: Extent): Promise<Answer> {
  let answer = await ask(extent);
  for (const ms of PATIENCE_MS) {
    if (!isUnexplained(answer)) break;
    await sleep(ms);
    answer = await ask(extent);
  }
  return answer;
}

function lessAfter({ extent, messages }: Answer): Extent | undefined {
  return withoutRejected(extent, messages);
}

function isUnexplained(answer: Answer): boolean {
  const { reply, messages } = answer;
  return (
    !!reply.errors && !lessAfter(answer) && !DISABLED.test(messages) && !RATE_LIMIT.test(messages)
  );
}
