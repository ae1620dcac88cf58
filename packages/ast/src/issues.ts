import { at, describePlace, pathOf, type Place } from "./place";
import { didYouMean } from "./suggest";

export type IssueCode =
  | "invalid-ast"
  | "invalid-call"
  | "invalid-name"
  | "invalid-type"
  | "invalid-value"
  | "invalid-directive"
  | "invalid-fragment"
  | "invalid-selection"
  | "invalid-subscription"
  | "invalid-variable"
  | "broken-rule"
  | "conflict"
  | "empty-selection"
  | "missing-argument"
  | "missing-variable"
  | "unknown-argument"
  | "unknown-field"
  | "unknown-type"
  | "unknown-variable"
  | "too-deep"
  | "too-large";

/** One thing that is wrong, and where. */
export interface Issue {
  readonly code: IssueCode;
  /** Response keys, then argument names, input keys and list indices. */
  readonly path: readonly (string | number)[];
  /** The place, the cause and the fix. It never holds a string argument's or a variable's value. */
  readonly message: string;
}

/** An issue that does not know its place yet. */
export interface Fault {
  readonly code: IssueCode;
  readonly problem: string;
  /** The way on from wherever the fault is reported. */
  readonly path?: readonly PropertyKey[];
}

/** How many faults an error's message spells out. */
export const MAX_LISTED = 20;

/** Gathers issues, so that one error can list them all. */
export class Issues {
  readonly found: Issue[] = [];

  /** More than this helps nobody, and a builder that doubles itself could make millions. */
  get isFull(): boolean {
    return this.found.length === 1000;
  }

  add(code: IssueCode, place: Place, problem: string): void {
    if (this.isFull) return;
    const message = place ? `${describePlace(place)}: ${problem}` : problem;
    if (this.found.some((issue) => issue.message === message)) return;
    this.found.push({ code, path: pathOf(place), message });
  }

  /** `didYouMean`, for the issues that the message will list. It is too slow to ask for a thousand. */
  suggest(word: string, options: Iterable<string>): string {
    return this.found.length < MAX_LISTED ? didYouMean(word, options) : "";
  }

  isAt(place: Place): boolean {
    const prefix = `${describePlace(place)}: `;
    return this.found.some(({ message }) => message.startsWith(prefix));
  }

  /** `firstStep` says what the first key of the fault's own path is. */
  addFault(fault: Fault, place: Place, firstStep: "member" | "argument" = "member"): void {
    const inner = (fault.path ?? []).reduce<Place>(
      (parent, key, index) =>
        at(parent, index === 0 ? firstStep : "member", typeof key === "number" ? key : String(key)),
      place,
    );
    this.add(fault.code, inner, fault.problem);
  }
}
