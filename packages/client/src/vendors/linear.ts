import { untilEpoch } from "./waits";
import { byWording, dig, says, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

const BUDGETS = ["requests", "complexity", "endpoint-requests"];

function resetMs(headers: Headers, budget: string): number | undefined {
  return untilEpoch(headers, `x-ratelimit-${budget}-reset`, 1);
}

function spentForMs(headers: Headers): number | undefined {
  const waits = BUDGETS.filter(
    (budget) => headers.get(`x-ratelimit-${budget}-remaining`) === "0",
  ).flatMap((budget) => resetMs(headers, budget) ?? []);
  return waits.length > 0 ? Math.max(...waits) : undefined;
}

export const linear: Vendor = {
  classify(reply) {
    if (withCode(reply, "RATELIMITED")) {
      // A query may cost more than the points that are left.
      const waitMs = spentForMs(reply.headers) ?? resetMs(reply.headers, "complexity");
      return { cause: "rate-limit", waitMs };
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
    return exceeded ?? (says(reply, /^Query too complex/) ? tooLarge("cost") : undefined);
  },
  spentForMs,
};
