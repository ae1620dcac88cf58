import type { Transport } from "../http/transport";
import type { LearnedLimits } from "../limits/learned-limits";
import type { LruMap } from "../lru-map";
import type { Settings } from "../options";

/** All that the calls of one client share. */
export interface Engine {
  readonly settings: Settings;
  readonly transport: Transport;
  readonly learned: LearnedLimits;
  /** Whether each field by page number counts from 0 or from 1. */
  readonly firstPages: LruMap<0 | 1>;
}
