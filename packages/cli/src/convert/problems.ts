import { Failure } from "../failure";

/** Gathers what cannot be converted, so that one run names all of it. */
export class Problems {
  readonly messages = new Set<string>();

  /** The result of a step, or `undefined` if it fails. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.messages.add(error.message);
      return undefined;
    }
  }
}
