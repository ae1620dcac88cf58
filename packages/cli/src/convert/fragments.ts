import { didYouMean, obtain } from "@querent/ast";
import { Failure, locate } from "@querent/loader";
import {
  Kind,
  print,
  visit,
  type DefinitionNode,
  type FragmentDefinitionNode as Fragment,
  type FragmentSpreadNode,
  type Source,
} from "graphql";

/** A suggestion takes a look at every fragment, so only the first few that are missing get one. */
const MAX_HINTS = 20;

type Scope = Source | string | undefined;

/** A node's own template, its file, and then everywhere. */
const scopesOf = ({ loc }: Fragment | FragmentSpreadNode): Scope[] => [
  loc?.source,
  loc?.source.name,
  undefined,
];

/** Finds the fragment that a spread means. */
export class Fragments {
  readonly #byName = new Map<string, Map<Scope, Fragment[]>>();
  readonly #rivals = new Map<readonly Fragment[], Fragment | undefined>();
  readonly #hints = new Map<string, string>();

  constructor(
    nodes: readonly DefinitionNode[],
    private readonly lost: ReadonlySet<string>,
  ) {
    for (const node of nodes) {
      if (node.kind !== Kind.FRAGMENT_DEFINITION) continue;
      const byScope = obtain(this.#byName, node.name.value, () => new Map<Scope, Fragment[]>());
      for (const scope of scopesOf(node)) obtain(byScope, scope, () => []).push(node);
    }
  }

  resolve(spread: FragmentSpreadNode): Fragment {
    const name = spread.name.value;
    const subject = `${locate(spread)}: The fragment "${name}"`;
    const candidates = this.#candidatesFor(spread);
    const [first] = candidates;
    if (this.lost.has(name) && first?.loc?.source !== spread.loc?.source) {
      throw new Failure(`${subject} could not be converted.`);
    }
    if (!first) throw new Failure(`${subject} is missing.${this.#hintFor(name)}`);
    const rival = this.#rivalAmong(candidates);
    if (rival) {
      throw new Failure(
        `${subject} is ambiguous: it is defined at ${locate(first)} and ${locate(rival)}. Rename or leave out all but one.`,
      );
    }
    return first;
  }

  /** Those in the nearest scope that has any. */
  #candidatesFor(spread: FragmentSpreadNode): readonly Fragment[] {
    const byScope = this.#byName.get(spread.name.value);
    return (
      scopesOf(spread)
        .map((scope) => byScope?.get(scope))
        .find(Boolean) ?? []
    );
  }

  /** A candidate that means something else than the first. */
  #rivalAmong(candidates: readonly Fragment[]): Fragment | undefined {
    const [first, second] = candidates;
    if (first && second && !this.#rivals.has(candidates)) {
      this.#rivals.set(candidates, undefined); // A cycle of spreads leads back here.
      const meaning = this.#meaningOf(first);
      this.#rivals.set(
        candidates,
        candidates.find((one) => this.#meaningOf(one) !== meaning),
      );
    }
    return this.#rivals.get(candidates);
  }

  /** Equal for fragments that read the same, with all that they spread. */
  #meaningOf(fragment: Fragment): string {
    const reached = new Set([fragment]);
    for (const node of reached) {
      visit(node, {
        FragmentSpread: (spread) => {
          const candidates = this.#candidatesFor(spread);
          for (const one of [candidates[0], this.#rivalAmong(candidates)]) {
            if (one) reached.add(one);
          }
        },
      });
    }
    return [...new Set([...reached].map(print))].join("\n");
  }

  #hintFor(name: string): string {
    if (this.#hints.size < MAX_HINTS && !this.#hints.has(name)) {
      this.#hints.set(name, didYouMean(name, this.#byName.keys()));
    }
    return this.#hints.get(name) || " Name the file that defines it as well.";
  }
}
