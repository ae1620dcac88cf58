import { isRecord, setOwn, type Data } from "@querent/ast";
import { BuildError } from "@querent/builder";
import { effectiveVariables, estimate } from "@querent/serializer";

import type { Part } from "./call";
import { HttpError } from "./errors";
import { isRateLimit } from "./http/setbacks";
import type { Received, Transport } from "./http/transport";
import { contextOf, mergeParts, prefixOf, requestFor } from "./merge";
import type { CallOptions } from "./options";
import type { GraphQLErrorEntry, Reply } from "./reply";

const DEFAULT_BATCH_SIZE = 50;
/** The most nodes that GitHub lets one request ask for. */
const MAX_NODES = 500_000;
/** Statuses with which a server says that the request, and not the caller or itself, is at fault. */
const REJECTED = [400, 413, 422];

/** What each part got, as if it had been sent alone. */
export type PartResults = Map<Part, PromiseSettledResult<Received>>;

/** Sends many queries in few requests, and gives each only its own data and errors. */
export async function sendParts(
  transport: Transport,
  parts: readonly Part[],
  options: CallOptions,
  size = DEFAULT_BATCH_SIZE,
): Promise<PartResults> {
  const results: PartResults = new Map();

  async function send(group: readonly Part[]): Promise<void> {
    const [only] = group;
    if (!only) return;
    const isAlone = group.length === 1;
    let received: Received;
    try {
      const request = requestFor(isAlone ? only : mergeParts(group));
      received = await transport.send(request, { ...options, isMutation: false, isOneOff: true });
    } catch (reason) {
      options.signal?.throwIfAborted();
      if (!isAlone && mightPassInHalves(reason)) return sendHalves(group);
      for (const part of group) results.set(part, { status: "rejected", reason });
      return;
    }
    if (isAlone) results.set(only, { status: "fulfilled", value: received });
    else await share(group, received);
  }

  async function sendHalves(group: readonly Part[]): Promise<void> {
    const middle = Math.ceil(group.length / 2);
    await Promise.all([send(group.slice(0, middle)), send(group.slice(middle))]);
  }

  async function share(group: readonly Part[], { reply, retryAt }: Received): Promise<void> {
    const errors = reply.errors ?? [];
    const hasStrays = errors.some((error) => !((ownerOf(error) ?? Infinity) < group.length));
    const concernsAll =
      isRateLimit(reply.status, errors) ||
      (reply.status >= 400 && !REJECTED.includes(reply.status));
    // Only smaller requests can show whose fault an error without a path is.
    if (hasStrays && !concernsAll) return sendHalves(group);

    const wiped: Part[] = [];
    for (const [index, part] of group.entries()) {
      const own = replyFor(index, reply);
      // Another part's null has spread to the root, and taken this one's data with it.
      if (!own.data && !own.errors) wiped.push(part);
      else results.set(part, { status: "fulfilled", value: { reply: own, retryAt } });
    }
    await send(wiped);
  }

  await Promise.all(toGroups(parts, size).map(send));
  return results;
}

function mightPassInHalves(error: unknown): boolean {
  if (error instanceof BuildError) return error.issues.some(({ code }) => code === "too-large");
  return (
    error instanceof HttpError &&
    (REJECTED.includes(error.status) || error.message.includes("maxResponseBytes"))
  );
}

function toGroups(parts: readonly Part[], size: number): Part[][] {
  const groups: Part[][] = [];
  const open = new Map<string, { parts: Part[]; nodes: number }>();
  for (const part of parts) {
    const { nodes } = estimate(part.node.selections, effectiveVariables(part.node, part.variables));
    const context = contextOf(part);
    let group = open.get(context);
    if (!group || group.parts.length >= size || group.nodes + nodes > MAX_NODES) {
      group = { parts: [], nodes: 0 };
      open.set(context, group);
      groups.push(group.parts);
    }
    group.parts.push(part);
    group.nodes += nodes;
  }
  return groups;
}

function ownerOf({ path }: GraphQLErrorEntry): number | undefined {
  const index = /^q(\d+)_/.exec(String(path?.[0]))?.[1];
  return index === undefined ? undefined : Number(index);
}

function replyFor(index: number, reply: Reply): Reply {
  const prefix = prefixOf(index);
  const errors = (reply.errors ?? [])
    .filter((error) => (ownerOf(error) ?? index) === index)
    .map((error): GraphQLErrorEntry => {
      if (ownerOf(error) === undefined) return error;
      const [root, ...below] = error.path ?? [];
      // Locations point into a text that the user never wrote.
      return {
        ...error,
        locations: undefined,
        path: [String(root).slice(prefix.length), ...below],
      };
    });
  return {
    ...reply,
    data: isRecord(reply.data) ? dataFor(prefix, reply.data) : reply.data,
    errors: errors.length > 0 ? errors : undefined,
  };
}

function dataFor(prefix: string, merged: Data): Data {
  const data: Data = {};
  for (const key in merged) {
    if (key.startsWith(prefix)) setOwn(data, key.slice(prefix.length), merged[key]);
  }
  return data;
}
