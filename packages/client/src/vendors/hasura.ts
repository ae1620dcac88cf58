import { withCode } from "./reading";
import type { Vendor } from "./vendor";

const REFUSALS = ["access-denied", "constraint-violation", "data-exception", "permission-error"];

export const hasura: Vendor = (reply) => {
  if (withCode(reply, "rate-limit-exceeded")) {
    return { cause: "rate-limit", isBeforeExecution: true };
  }
  if (withCode(reply, "invalid-jwt", "jwt-invalid-claims")) {
    return { cause: "signed-out", isBeforeExecution: true };
  }
  // An Action may send any code, but only Hasura's own validation points into the selection.
  const invalid = withCode(reply, "validation-failed", "parse-failed");
  if (String(invalid?.extensions?.path).startsWith("$.selectionSet")) {
    return { cause: "final", isBeforeExecution: true };
  }
  return (invalid ?? withCode(reply, ...REFUSALS)) && { cause: "final" };
};
