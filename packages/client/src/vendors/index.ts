import { refuseCall } from "@querent/ast";

import type { Settings } from "../options";
import { hasPath } from "../reply";
import { apollo } from "./apollo";
import { cloudflare } from "./cloudflare";
import { contentful } from "./contentful";
import { github, spentForMs as gitHubSpentForMs } from "./github";
import { hasura } from "./hasura";
import { hotChocolate } from "./hot-chocolate";
import { http } from "./http";
import { linear, untilAffordable } from "./linear";
import { monday } from "./monday";
import { shopify } from "./shopify";
import type { Classification, ExceededLimit, FailedResponse, Vendor } from "./vendor";
import { retryAfterMs } from "./waits";
import { knownByWording } from "./wordings";

/** The first classification counts. A status says least, so `http` comes last. */
const VENDORS: readonly Vendor[] = [
  apollo,
  cloudflare,
  contentful,
  github,
  hasura,
  hotChocolate,
  linear,
  monday,
  shopify,
  knownByWording,
  http,
];

const CAUSES: readonly unknown[] = ["rate-limit", "too-large", "signed-out", "passing", "final"];

function byVendors(response: FailedResponse): Classification | undefined {
  let found: Classification | undefined;
  for (const vendor of VENDORS) found ??= vendor(response);
  return found;
}

function byUser(reply: FailedResponse, classify: Settings["classify"]): Classification | undefined {
  const { status, headers, errors, extensions } = reply;
  const given = classify?.({ status, headers, errors, extensions });
  if (!given) return undefined;
  const { cause, waitMs } = given;
  const isWait = waitMs === undefined || (typeof waitMs === "number" && waitMs >= 0);
  if (!CAUSES.includes(cause) || !isWait) {
    const problem = `classify() must return undefined or { cause, waitMs? }, with waitMs from 0 up and one of these causes: ${CAUSES.join(", ")}.`;
    refuseCall(problem);
  }
  const exceeded = cause === "too-large" ? { of: "cost" as const } : undefined;
  const isBeforeExecution = cause !== "final";
  return { cause, waitMs: waitMs ?? retryAfterMs(headers), exceeded, isBeforeExecution };
}

/** Whether a cause holds for the whole response, and is not only that of some field's error. */
function concernsWholeResponse(response: FailedResponse, { cause }: Classification): boolean {
  const errors = response.errors.filter((error) => !hasPath(error));
  if (errors.length === response.errors.length) return true;
  return errors.length > 0 && byVendors({ ...response, errors })?.cause === cause;
}

/** A Hasura Action can abort a request with any code, so a limit on size needs its numbers or its status too. */
function mayBeResolversOwn({ status, errors }: FailedResponse, exceeded: ExceededLimit): boolean {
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
  const found = byVendors(response);
  if (!found) return undefined;
  const { isBeforeExecution = false, exceeded } = found;
  const askedMs = retryAfterMs(response.headers);
  const scope = askedMs === undefined ? found.scope : "token";
  return {
    ...found,
    isBeforeExecution: isBeforeExecution && !(exceeded && mayBeResolversOwn(response, exceeded)),
    waitMs: askedMs ?? found.waitMs,
    scope: found.isAtRoot || concernsWholeResponse(response, found) ? scope : "request",
  };
}

/** If a response's headers show that no quota is left: the time until there is some. */
export function spentForMs(headers: Headers): number | undefined {
  return gitHubSpentForMs(headers) ?? untilAffordable(headers, 1);
}
