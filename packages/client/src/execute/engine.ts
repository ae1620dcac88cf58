import type { Transport } from "../http/transport";
import type { OperationLimits } from "../limits/operation-limits";
import type { LruMap } from "../lru-map";
import type { Settings } from "../options";

/** All that the calls of one client share. */
export interface Engine {
  readonly settings: Settings;
  readonly transport: Transport;
  /** For the operations that it ran last, by their fingerprints. */
  readonly learned: LruMap<OperationLimits>;
}
