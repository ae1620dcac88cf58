// A request leaves once it has a slot of the client's `concurrency`, its headers, and a slot of its token's own limiter.
// It never waits for the last while it holds the first, so a token that is held back or paced delays no other.

import { obtain } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import type { Settings } from "../options";
import { MAX_RESET_MS } from "../vendors/waits";
import { tokenIn, type Credentials } from "./credentials";
import { headersFor, type CallHeaders, type HeaderRecord } from "./headers";
import type { Outcome } from "./outcome";
import { pauseError } from "./pause-error";
import { PendingHeaders } from "./pending-headers";
import { Prices, RateLimitBudget } from "./rate-limit-budget";
import { RequestLimiter, type Release, type Turn } from "./request-limiter";
import { within } from "./sleep";

/** What a call holds is taken back this long after its request must have timed out. */
const LEASE_MARGIN_MS = 1000;
/** A wait that the server did not name is a guess, so it holds other calls back only this long. */
const MAX_GUESSED_PAUSE_MS = 2000;
const SWEEP_MS = 1000;

/** What a request needs in order to leave. */
export interface Clearance {
  readonly release: Release;
  readonly clientHeaders: HeaderRecord;
  readonly headers: HeaderRecord;
  /** Its token's. */
  readonly limiter: RequestLimiter;
}

/** Decides when each request may leave. */
export class Admission {
  readonly #limits: ConstructorParameters<typeof RequestLimiter>[0];
  readonly #slots: RequestLimiter;
  /** Only of the tokens that are in use, held back or paced. */
  readonly #byToken = new Map<string, RequestLimiter>();
  readonly #lastSeen = new Prices();
  readonly #pendingHeaders: PendingHeaders;
  #tickets = 0;
  #sweptAt = 0;

  constructor(
    private readonly settings: Settings,
    private readonly credentials: Credentials,
  ) {
    const { concurrency, retry, timeoutMs } = settings;
    const leaseMs = timeoutMs + LEASE_MARGIN_MS;
    this.#limits = { concurrency, maxWaitMs: retry ? retry.maxWaitMs : 0, leaseMs };
    this.#slots = new RequestLimiter(this.#limits);
    this.#pendingHeaders = new PendingHeaders(() => this.#tickets, leaseMs);
  }

  turnOf(request: GraphQLRequest, signal: AbortSignal | undefined): Turn {
    const onDelay = (ms: number): void => {
      turn.onDelay = undefined;
      this.settings.onEvent?.({ type: "wait", ms, reason: "rate-limit" });
    };
    const turn: Turn = { request, ticket: this.#tickets++, signal, onDelay };
    return turn;
  }

  /** `heldBy` is the limiter that a retry must wait for, even if it then gets another token. */
  async admit(
    turn: Turn,
    given: { readonly call: CallHeaders; readonly refreshed: HeaderRecord | undefined },
    heldBy: RequestLimiter | undefined,
  ): Promise<Clearance> {
    for (;;) {
      let freeOwn = heldBy && (await this.#waitFor(heldBy, turn));
      let freeSlot: Release | undefined;
      try {
        const { release, clientHeaders } = await this.#takeSlot(turn, given.refreshed);
        freeSlot = release;
        const headers = headersFor(clientHeaders, given.call);
        const token = tokenIn(headers);
        const limiter = this.#limiterOf(token);
        // A pause may have begun, or the token changed, while it waited for the slot.
        if (limiter !== heldBy || limiter.isPaused) {
          freeOwn?.();
          freeOwn = limiter.tryToAcquire(turn);
        }
        heldBy = limiter;
        if (!freeOwn) continue;
        const held = [freeOwn, freeSlot];
        freeOwn = freeSlot = undefined;
        const releaseAll = (): void => {
          for (const free of held) free();
          if (limiter.isIdle && this.#byToken.get(token) === limiter) this.#byToken.delete(token);
        };
        return { release: releaseAll, clientHeaders, headers, limiter };
      } finally {
        freeOwn?.();
        freeSlot?.();
      }
    }
  }

  /**
   * Learns from an outcome, before its slots are freed. Only a real limit holds other calls back: `scope`
   * tells it from one field's error. Returns whether the limiter will make a retry wait.
   */
  holdBack(limiter: RequestLimiter, { request }: Turn, outcome: Outcome, waitMs?: number): boolean {
    const { cause, scope, waitMs: askedMs } = outcome.classification ?? {};
    if (outcome.reply) limiter.budget?.read(request, outcome.reply);
    if (waitMs === undefined || scope === "request") {
      limiter.widen();
      return false;
    }
    // A refund may end this wait early, so it is left to the budget.
    if (scope === "bucket" && limiter.budget?.delayMs(request, this.#limits.maxWaitMs)) return true;
    if (cause !== "rate-limit" && !askedMs) return false;
    const pauseMs = Math.min(waitMs, askedMs ? MAX_RESET_MS : MAX_GUESSED_PAUSE_MS);
    limiter.pause(pauseMs, pauseError(outcome));
    if (cause === "rate-limit") limiter.narrow();
    return pauseMs === waitMs;
  }

  #limiterOf(token: string): RequestLimiter {
    // A timer would keep the process alive, so the requests that pass do the sweeping.
    if (Date.now() - this.#sweptAt >= SWEEP_MS) {
      this.#sweptAt = Date.now();
      for (const [other, { isIdle }] of this.#byToken) if (isIdle) this.#byToken.delete(other);
    }
    const budget = (): RateLimitBudget => new RateLimitBudget(this.#lastSeen, this.#limits.leaseMs);
    return obtain(this.#byToken, token, () => new RequestLimiter(this.#limits, budget()));
  }

  async #waitFor(limiter: RequestLimiter, turn: Turn): Promise<Release> {
    const slot = limiter.acquire(turn);
    const borrow = (idle: number): Release | undefined => limiter.borrow(turn, idle);
    return (await this.#pendingHeaders.passIfStalled(turn, slot, borrow)) ?? slot;
  }

  /**
   * Reads the client's headers only once it has a slot, so that a token does not expire in the queue.
   * If a slot is free, that is as the call is made.
   */
  async #takeSlot(
    turn: Turn,
    refreshed: HeaderRecord | undefined,
  ): Promise<Pick<Clearance, "release" | "clientHeaders">> {
    const read = (): HeaderRecord | Promise<HeaderRecord> =>
      refreshed ?? this.credentials.current(turn.signal);
    let release = this.#slots.tryToAcquire(turn);
    if (!release) {
      const slot = this.#slots.acquire(turn);
      // Only a request whose own headers need no wait can be the one that the others wait for.
      const borrowed = await this.#pendingHeaders.passIfStalled(turn, slot, async (idle) => {
        const extra = this.#slots.borrow(turn, idle);
        if (!extra) return undefined;
        const headers = await within((async () => read())(), 0).catch(() => undefined);
        if (typeof headers === "object") return { release: extra, clientHeaders: headers };
        extra();
        return undefined;
      });
      if (borrowed) return borrowed;
      release = await slot;
    }
    try {
      turn.signal?.throwIfAborted();
      return { release, clientHeaders: refreshed ?? (await this.#pendingHeaders.watch(read)) };
    } catch (error) {
      release();
      throw error;
    }
  }
}
