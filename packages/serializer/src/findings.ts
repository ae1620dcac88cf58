import type { ArgumentRules, FragmentNode, Place } from "@querent/ast";

import type { VariableUse } from "./write-values";

export interface PlacedRules {
  readonly rules: ArgumentRules;
  readonly place: Place;
}

export interface Definition {
  readonly node: FragmentNode;
  readonly text: string;
}

/** What the steps after writing need to know of a tree. Lists are in order of first use. */
export class Findings {
  uses: VariableUse[] = [];
  rules: PlacedRules[] = [];
  fragments: Definition[] = [];
  /** Whether any field is marked with `.all()`. */
  paged = false;
  /** Whether anything has `.required()`, `.orThrow()` or `.only()`. */
  marked = false;
  /** Whether any fields might share a response key. Most operations have none that do. */
  mayMerge = false;
  /** The levels of selection sets, with each fragment as one. */
  depth = 0;
  /** The length of the fragments' text, counted wherever each is spread. */
  spread = 0;

  /** Adds those of a part that starts below `depth` levels. */
  include(part: Findings, depth: number): void {
    for (const use of part.uses) this.uses.push(use);
    for (const rules of part.rules) this.rules.push(rules);
    for (const fragment of part.fragments) this.fragments.push(fragment);
    this.paged ||= part.paged;
    this.marked ||= part.marked;
    this.mayMerge ||= part.mayMerge;
    this.depth = Math.max(this.depth, depth + part.depth);
    this.spread += part.spread;
  }

  /** A part that is included twice brings the same entries twice. */
  dropRepeats(): void {
    this.uses = unique(this.uses);
    this.rules = unique(this.rules);
    this.fragments = unique(this.fragments);
  }
}

export const unique = <T>(list: T[]): T[] => (list.length > 1 ? [...new Set(list)] : list);
