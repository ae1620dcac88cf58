import { Failure } from "@querent/loader";

/** Gathers what cannot be converted, so that one run names all of it. */
export class Problems {
  readonly messages = new Set<string>();
  /** The names of the fragments in texts that could not be read. No namesake may take the place of one. */
  readonly lostFragments = new Set<string>();

  /** The result of a step, or `undefined` if it fails. `text` is what the step reads. */
  attempt<T>(step: () => T, text = ""): T | undefined {
    try {
      return step();
    } catch (error) {
      this.add(error, text);
      return undefined;
    }
  }

  add(error: unknown, text: string): void {
    if (!(error instanceof Failure)) throw error;
    this.messages.add(error.message);
    for (const [, name = ""] of text.matchAll(/\bfragment\s+(\w+)/g)) this.lostFragments.add(name);
  }
}
