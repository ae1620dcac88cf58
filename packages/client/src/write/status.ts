// Users send a "rejected" mutation again, so that status needs proof. Only a code is proof, and wording never is.

import { dig } from "@querent/ast";
import { MutationError } from "@querent/builder";

import type { Outcome } from "../http/outcome";
import { hasPath } from "../reply";
import { meaningOf, STILL_RUNNING } from "../vendors/codes";
import type { OwnField } from "./own-field";

/** What became of a mutation that gave no result. */
export interface Verdict {
  readonly status: "rejected" | "unknown";
  /** Whether the next mutations may be sent. */
  readonly goesOn: boolean;
}

const REJECTED: Verdict = { status: "rejected", goesOn: true };
export const UNKNOWN_BUT_OVER: Verdict = { status: "unknown", goesOn: true };
export const UNKNOWN: Verdict = { status: "unknown", goesOn: false };

/** For a mutation whose part of the reply has errors or is missing, in a request that may have run. */
export function statusOfErrors({ reply, classification }: Outcome, own: OwnField): Verdict {
  const { data, errors = [], status = 500 } = reply ?? {};
  const meanings = errors.map(meaningOf);
  if (status >= 500 || classification?.exceeded || meanings.includes("unfinished")) return UNKNOWN;
  if (!errors.every(hasPath)) return UNKNOWN;
  if (errors.every(({ path = [] }) => own.isArgumentAt(path))) return REJECTED;

  const isAtOwnField = errors.every(
    ({ path = [] }) => own.isAt(path) && (dig(data, ...path) ?? null) === null,
  );
  if (!isAtOwnField) return UNKNOWN;
  return meanings.includes("fault") ? UNKNOWN_BUT_OVER : REJECTED;
}

/** For a mutation whose data came without errors, and failed a check. */
export function statusOfCheck(error: unknown, own: OwnField): Verdict {
  if (!(error instanceof MutationError)) return UNKNOWN;
  const { path, errors, data, isPartial } = error;
  if (errors.some(({ code }) => code === STILL_RUNNING)) return UNKNOWN;
  // A null below the root may be something that the write returned, and not its payload.
  const isNullBelowRoot = path.length > 1 && dig(data, ...path) === null;
  return isPartial || isNullBelowRoot || !own.isAloneAt(path) ? UNKNOWN_BUT_OVER : REJECTED;
}
