import { Memory } from "../limits/learned-limits";
import { Transport } from "../http/transport";
import type { Settings } from "../options";

/** What all the calls of one client share. */
export class Engine {
  readonly transport: Transport;
  readonly memory = new Memory();

  constructor(readonly settings: Settings) {
    this.transport = new Transport(settings);
  }
}
