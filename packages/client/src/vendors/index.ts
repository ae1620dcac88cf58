import { refuse } from "@querent/ast";

import type { FailedReply, Settings } from "../options";
import { hasPath } from "../reply";
import { apollo } from "./apollo";
import { appSync } from "./appsync";
import { cloudflare } from "./cloudflare";
import { contentful } from "./contentful";
import { github } from "./github";
import { gitlab } from "./gitlab";
import { hasura } from "./hasura";
import { hotChocolate } from "./hot-chocolate";
import { http } from "./http";
import { keystone } from "./keystone";
import { linear } from "./linear";
import { monday } from "./monday";
import { shopify } from "./shopify";
import type { BucketReading, FailedResponse, Vendor, Classification } from "./vendor";
import { retryAfterMs } from "./waits";
import { knownByWording } from "./wordings";

/** The first classification counts. A status says least, so `http` comes last. */
const VENDORS: readonly Vendor[] = [
  apollo,
  appSync,
  cloudflare,
  contentful,
  github,
  gitlab,
  hasura,
  hotChocolate,
  keystone,
  linear,
  monday,
  shopify,
  ...knownByWording,
  http,
];

const CAUSES: readonly unknown[] = ["rate-limit", "too-large", "signed-out", "passing", "final"];

function firstOf<T>(read: (vendor: Vendor) => T | undefined): T | undefined {
  for (const vendor of VENDORS) {
    const found = read(vendor);
    if (found !== undefined) return found;
  }
  return undefined;
}

function byUser(reply: FailedResponse, classify: Settings["classify"]): Classification | undefined {
  const { status, headers, errors, extensions } = reply;
  const given = classify?.({ status, headers, errors, extensions });
  if (!given) return undefined;
  const { cause, waitMs } = given;
  if (
    !CAUSES.includes(cause) ||
    !(waitMs === undefined || (typeof waitMs === "number" && waitMs >= 0))
  ) {
    refuse({
      code: "invalid-call",
      problem: `classify() must return undefined or { cause, waitMs? }, with waitMs from 0 up and one of these causes: ${CAUSES.join(", ")}.`,
    });
  }
  const exceeded = cause === "too-large" ? { of: "cost" as const } : undefined;
  const isBeforeExecution = cause !== "final";
  return { cause, waitMs: waitMs ?? retryAfterMs(headers), exceeded, isBeforeExecution };
}

/** Whether a cause holds for the whole response, and is not only that of some field's error. */
function concernsWholeResponse(response: FailedResponse, { cause }: Classification): boolean {
  const errors = response.errors.filter((error) => !hasPath(error));
  if (errors.length === response.errors.length) return true;
  const general = firstOf((vendor) => vendor.classify({ ...response, errors }));
  return errors.length > 0 && general?.cause === cause;
}

/** A Hasura Action can abort a request with any code, so a limit on size needs its numbers or its status too. */
function mayBeResolversOwn(
  { status, errors }: FailedResponse,
  { exceeded }: Classification,
): boolean {
  if (!exceeded) return false;
  const isFromHasura = errors.some(({ extensions }) => extensions?.path === "$");
  return isFromHasura || (exceeded.max === undefined && status !== 400 && status !== 413);
}

/** What a failed response means, or `undefined` if neither the user's `classify` nor a vendor knows. */
export function classifyResponse(
  response: FailedResponse,
  classify: Settings["classify"],
): Classification | undefined {
  const usersOwn = byUser(response, classify);
  if (usersOwn) return usersOwn;
  const found = firstOf((vendor) => vendor.classify(response));
  if (!found) return undefined;
  const askedMs = retryAfterMs(response.headers);
  const scope = askedMs === undefined ? found.scope : "token";
  return {
    ...found,
    isBeforeExecution: found.isBeforeExecution === true && !mayBeResolversOwn(response, found),
    waitMs: askedMs ?? found.waitMs,
    scope: found.isAtRoot || concernsWholeResponse(response, found) ? scope : "request",
  };
}

export function spentForMs(headers: Headers): number | undefined {
  return firstOf((vendor) => vendor.spentForMs?.(headers));
}

export function bucketIn(extensions: FailedReply["extensions"]): BucketReading | undefined {
  return extensions && firstOf((vendor) => vendor.bucket?.(extensions));
}
