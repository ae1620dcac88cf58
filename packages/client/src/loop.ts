import { BuildError } from "@querent/builder";
import { fullSize, type Query } from "@querent/paging";
import { effectiveVariables, estimate } from "@querent/serializer";

import { HttpError } from "./errors";
import { isRateLimit } from "./http/setbacks";
import type { Received, Transport } from "./http/transport";
import type { Due, Job } from "./job";
import { contextOf, mergeParts, requestFor } from "./merge";
import { ownerOf, replyFor } from "./split-reply";
import type { BatchOptions } from "./types";

const DEFAULT_BATCH_SIZE = 50;
/** The most nodes that GitHub lets one request ask for. */
const MAX_NODES = 500_000;
/** Statuses with which a server says that the request, and not the caller or itself, is at fault. */
const REJECTED = [400, 413, 422];

interface Part {
  readonly due: Due;
  readonly query: Query;
}

/** Sends what the jobs have due, many queries to a request, until nothing is. */
export async function runJobs(
  transport: Transport,
  jobs: readonly Job[],
  options: BatchOptions,
  isOneOff: boolean,
): Promise<void> {
  async function send(group: readonly Part[]): Promise<void> {
    const [only] = group;
    if (!only) return;
    const isAlone = group.length === 1;
    let received: Received;
    try {
      const request = isAlone
        ? (only.due.request ?? requestFor(only.query))
        : requestFor(mergeParts(group.map(({ query }) => query)));
      received = await transport.send(request, {
        signal: options.signal,
        headers: options.headers,
        isMutation: only.query.node.operation === "mutation",
        isOneOff: isOneOff || only.due.isFollowUp,
      });
    } catch (reason) {
      options.signal?.throwIfAborted();
      if (!isAlone && mightPassInHalves(reason)) return sendHalves(group);
      for (const { due } of group) due.job.fail(reason);
      return;
    }
    if (isAlone) only.due.accept(received, fullSize);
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
    if (hasStrays && !concernsAll) return sendHalves(group);

    const wiped: Part[] = [];
    for (const [index, part] of group.entries()) {
      const own = replyFor(index, reply);
      if (!own.data && !own.errors) wiped.push(part);
      else part.due.accept({ reply: own, retryAt }, fullSize);
    }
    await send(wiped);
  }

  for (;;) {
    const parts = jobs
      .flatMap((job) => job.due())
      .map((due) => ({ due, query: due.write(fullSize) }));
    if (parts.length === 0) return;
    await Promise.all(toGroups(parts, options.size ?? DEFAULT_BATCH_SIZE).map(send));
    for (const job of jobs) job.report();
  }
}

function mightPassInHalves(error: unknown): boolean {
  if (error instanceof BuildError) return error.issues.some(({ code }) => code === "too-large");
  return (
    error instanceof HttpError &&
    (REJECTED.includes(error.status) || error.message.includes("maxResponseBytes"))
  );
}

function toGroups(parts: readonly Part[], size: number): (readonly Part[])[] {
  if (parts.length === 1) return [parts];
  const groups: Part[][] = [];
  const open = new Map<string, { parts: Part[]; nodes: number }>();
  for (const part of parts) {
    const { node, variables } = part.query;
    const { nodes } = estimate(node.selections, effectiveVariables(node, variables));
    const context = contextOf(part.query);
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
