import { Issues, MAX_LISTED, type Fault, type Issue } from "./issues";
import { dig } from "./objects";

const LINEAGE = Symbol.for("querent.errors");

/**
 * Names an error class, and makes `instanceof` hold across copies of the package, such as its
 * ESM and CommonJS builds loaded side by side.
 */
export function brandError(errorClass: abstract new (...args: never) => Error, name: string): void {
  const prototype = errorClass.prototype as { [LINEAGE]?: string[] }; // `prototype` is `any`
  Object.defineProperties(prototype, {
    name: { value: name, writable: true, configurable: true },
    [LINEAGE]: { value: [...(prototype[LINEAGE] ?? []), name] },
  });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, candidate: { [LINEAGE]?: string[] } | null | undefined): boolean {
      // A user's subclass inherits this method, and must not match its siblings.
      if (this !== errorClass) return Function.prototype[Symbol.hasInstance].call(this, candidate);
      return candidate?.[LINEAGE]?.includes(name) ?? false;
    },
  });
}

/** The base of every error that Querent throws. */
export class QuerentError extends Error {
  static {
    brandError(this, "QuerentError");
  }

  /** Subclasses keep headers and data behind getters, so a logger that copies properties gets only what is safe. */
  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    const shown = { enumerable: true, writable: true, configurable: true };
    Object.defineProperties(this, {
      name: { ...shown, value: this.name },
      message: { ...shown, value: this.message },
    });
  }
}

function summarize(issues: readonly Issue[]): string {
  if (issues.length === 1 && issues[0]) return issues[0].message;
  const lines = issues.slice(0, MAX_LISTED).map((issue) => `- ${issue.message}`);
  if (issues.length > MAX_LISTED) lines.push(`- and ${issues.length - MAX_LISTED} more`);
  return `${issues.length} problems:\n${lines.join("\n")}`;
}

/** An operation, or the variables given to it, cannot make a valid request. */
export class BuildError extends QuerentError {
  static {
    brandError(this, "BuildError");
  }

  /** Every fault that was found. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(summarize(issues));
    this.issues = issues;
  }
}

/** A response's data does not fit `.required()`, `op.returns` or a custom scalar, or is nested absurdly deep. */
export class ResultError extends QuerentError {
  static {
    brandError(this, "ResultError");
  }

  /** Every fault that was found. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[], options?: { cause?: unknown }) {
    super(summarize(issues), options);
    this.issues = issues;
  }
}

/** One of the errors in a mutation's payload, with the scalar fields that the server gives it. */
export interface PayloadError {
  readonly message?: string;
  readonly [field: string]: unknown;
}

function describeError(error: PayloadError): string {
  const { message, field } = error;
  if (typeof message !== "string") return JSON.stringify(error);
  const place = [field]
    .flat()
    .filter((step) => typeof step === "string")
    .join(".");
  return place ? `${place}: ${message}` : message;
}

/** A mutation's payload reported a failure, or was null under `.orThrow()`. */
export class MutationError extends QuerentError {
  static {
    brandError(this, "MutationError");
  }

  /** The response keys and list indices that lead to the payload. */
  readonly path: readonly (string | number)[];
  /** Empty if the server gave no reason. */
  readonly errors: readonly PayloadError[];
  /** Whether another part of the payload reports success, as some rows of a bulk write may. */
  readonly isPartial: boolean;
  readonly #data: unknown;

  constructor(
    { path, errors, data }: Pick<MutationError, "path" | "errors" | "data">,
    isPartial = false,
  ) {
    const reasons = errors.slice(0, MAX_LISTED).map(describeError);
    if (errors.length > MAX_LISTED) reasons.push(`and ${errors.length - MAX_LISTED} more`);
    const unexplained =
      dig(data, ...path) === null
        ? "Its payload is null."
        : "Its payload does not report success, and gives no reason.";
    super(
      `${path.join(".")} failed${isPartial ? " in part" : ""}: ${reasons.join("; ") || unexplained}`,
    );
    this.path = path;
    this.errors = errors;
    this.isPartial = isPartial;
    this.#data = data;
  }

  /** All of the operation's data, unstripped. Its other root fields may have succeeded. */
  get data(): unknown {
    return this.#data;
  }
}

export function throwIfAny(issues: Issues): void {
  if (issues.found.length > 0) throw new BuildError(issues.found);
}

/** For a fault after which there is nothing more to check. */
export function refuse(fault: Fault): never {
  const issues = new Issues();
  issues.addFault(fault, undefined);
  throw new BuildError(issues.found);
}

/** For a mistake in how a function was called. */
export function refuseCall(problem: string): never {
  refuse({ code: "invalid-call", problem });
}
