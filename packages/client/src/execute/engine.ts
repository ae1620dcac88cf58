import type { Transport } from "../http/transport";
import type { LearnedLimits } from "../limits/learned-limits";
import type { Settings } from "../options";

/** All that the calls of one client share. */
export interface Engine {
  readonly settings: Settings;
  readonly transport: Transport;
  readonly learned: LearnedLimits;
}
