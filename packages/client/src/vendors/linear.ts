import { dig } from "@querent/ast";

import { hasPath } from "../reply";
import { byWording, withCode } from "./reading";
import type { Vendor } from "./vendor";
import { resetMs } from "./waits";

const BUDGETS = ["requests", "complexity", "endpoint-requests"];

function spentForMs(headers: Headers): number | undefined {
  const waits = BUDGETS.filter(
    (budget) => headers.get(`x-ratelimit-${budget}-remaining`) === "0",
  ).flatMap((budget) => resetMs(headers, `x-ratelimit-${budget}-reset`) ?? []);
  return waits.length > 0 ? Math.max(...waits) : undefined;
}

export const linear: Vendor = {
  classify(reply) {
    const limit = withCode(reply, "RATELIMITED");
    if (limit) {
      // A query may cost more than the points that are left.
      const waitMs =
        spentForMs(reply.headers) ??
        (hasPath(limit) ? undefined : resetMs(reply.headers, "x-ratelimit-complexity-reset"));
      return { cause: "rate-limit", waitMs, isBeforeExecution: reply.status === 400 };
    }
    if (withCode(reply, "AUTHENTICATION_ERROR")) return { cause: "signed-out" };

    // The numbers are not in the messages.
    const details = reply.errors.flatMap(({ extensions }) => [
      extensions?.userPresentableMessage,
      dig(extensions, "validationErrors", 0, "constraints", "max"),
    ]);
    const exceeded = byWording(
      { ...reply, text: details.filter((detail) => typeof detail === "string").join("\n") },
      {
        page: /(?:first|last) must not be greater than (?<max>\d+)/,
        cost: /Complexity: (?<actual>[\d.]+)\. Maximum allowed complexity: (?<max>\d+)/,
      },
    );
    return exceeded ?? byWording(reply, { cost: /^Query too complex/ });
  },
  spentForMs,
};
