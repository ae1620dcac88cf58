import type { PagedField } from "../plan/levels";
import type { PagedList } from "../read/list";

/** So many probes of one field must find nothing before its other short lists are taken to have ended. */
const ENOUGH_PROBES = 50;

/**
 * Without a flag, a page that is shorter than another of its field is most likely the last, but some servers
 * filter rows after they cut the page. So a field's short lists are probed until that is known.
 */
export class ShortLists {
  /** How many probes found nothing. `-Infinity` once a probe has found a row. */
  readonly #emptyProbes = new Map<PagedField, number>();

  noteProbe({ field }: PagedList, hasFoundRow: boolean): void {
    this.#emptyProbes.set(field, hasFoundRow ? -Infinity : (this.#emptyProbes.get(field) ?? 0) + 1);
  }

  /** Sorts unfinished lists into those to ask now, those that wait for the probes, and those that have ended. */
  sort(lists: readonly PagedList[]): Record<"ask" | "wait" | "ended", PagedList[]> {
    // A list that is short of its total must not end unasked.
    const short = lists.filter((list) => list.isLikelyDone && list.total === undefined);
    const probes = new Map(this.#emptyProbes);
    const [wait, ended]: [PagedList[], PagedList[]] = [[], []];
    // The longest are the most likely to go on.
    for (const list of short.toSorted((a, b) => b.lastLength - a.lastLength)) {
      const planned = probes.get(list.field) ?? 0;
      if (planned < ENOUGH_PROBES) probes.set(list.field, planned + 1);
      else if ((this.#emptyProbes.get(list.field) ?? 0) < ENOUGH_PROBES) wait.push(list);
      else ended.push(list);
    }
    const unasked = new Set([...wait, ...ended]);
    return { ask: lists.filter((list) => !unasked.has(list)), wait, ended };
  }
}
