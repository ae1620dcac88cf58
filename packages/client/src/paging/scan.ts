import { getOwn, isList, isRecord, type Data } from "@querent/ast";

import { PagingError } from "../errors";
import { keysOf, type Guide } from "./guide";
import { FORWARD, type Helper, type PageHelper } from "./helpers";
import { amendLast, extend, type Route } from "./route";

export type Path = readonly (string | number)[];

/** An object in a response, with the way back to it and its path in the final result. */
export interface Site {
  readonly object: Data;
  readonly guide: Guide;
  readonly route: Route;
  readonly path: Path;
}

/** Finds the `.all()` connections in a response, each with the shortest way back to it. */
export class Scan {
  constructor(
    private readonly canRepeatRoot: boolean,
    private readonly found: (site: Site, helper: PageHelper) => void,
  ) {}

  object(site: Site): void {
    const { object, guide } = site;
    const pages = guide.helpers.filter((helper) => helper.kind === "page");
    const [widest] = pages.filter(({ alias }) => alias in object).sort((a, b) => b.limit - a.limit);
    if (widest) return this.found(site, widest);
    // With several fields under one key, the paged one may just not apply.
    if (pages.length > 0 && guide.fields.length === 1) {
      throw new PagingError(site.path, "The server sent no pageInfo.");
    }
    this.children({ ...site, route: this.#identify(site) }, guide.children.keys(), 0);
  }

  /** `offset` is how many nodes came before this page, if the object is one. */
  children({ object, guide, route, path }: Site, keys: Iterable<string>, offset: number): void {
    const cursors = guide.helpers.find(
      (helper) => helper.kind === "cursors" && helper.alias in object,
    );
    const lists = keysOf(guide, "edges", "nodes");
    for (const key of keys) {
      const child = guide.children.get(key);
      const value = getOwn(object, key);
      if (!child) continue;
      if (!isList(value) || !lists.includes(key)) {
        this.#value(value, child, route, key, [], [...path, key]);
        continue;
      }
      for (const [index, item] of value.entries()) {
        const sought = seek(route, object, cursors, index, value.length);
        this.#value(item, child, sought.route, key, [sought.index], [...path, key, offset + index]);
      }
    }
  }

  #value(
    value: unknown,
    guide: Guide,
    from: Route,
    key: string,
    indices: readonly number[],
    path: Path,
  ): void {
    if (isRecord(value)) {
      this.object({
        object: value,
        guide,
        route: extend(from, { key, indices, landmarks: [] }),
        path,
      });
    } else if (isList(value)) {
      value.forEach((item, index) =>
        this.#value(item, guide, from, key, [...indices, index], [...path, index]),
      );
    }
  }

  /** An id starts a new route where the old one depends on positions, and else is a landmark on it. */
  #identify({ object, guide, route }: Site): Route {
    const isId = (key: string): boolean => ["string", "number"].includes(typeof object[key]);
    const anchor = guide.helpers.find((helper) => helper.kind === "anchor" && isId(helper.alias));
    const isPlainPath =
      route.steps.every(({ indices }) => indices.length === 0) &&
      (this.canRepeatRoot || route.anchor);
    if (anchor?.kind === "anchor" && !isPlainPath) {
      // A fragment that could never apply to this object would not be valid under `node`.
      const selections = guide.fragments.filter(({ on }) => anchor.canBe(on));
      return { anchor: { id: object[anchor.alias], selections }, steps: [], isUnproven: false };
    }
    const key = keysOf(guide, "id").find(isId);
    if (key === undefined) return route;
    const id = object[key];
    const marked = amendLast(route, ({ landmarks }) => ({
      landmarks: [...landmarks, { key, matches: (value) => value === id }],
    }));
    return { ...marked, isUnproven: false };
  }
}

/** Narrows a connection's page to one node, by starting from the cursor of the nearest edge before it. */
function seek(
  route: Route,
  page: Data,
  helper: Helper | undefined,
  index: number,
  length: number,
): { route: Route; index: number } {
  const edges = helper && page[helper.alias];
  // Some servers leave hidden items out of `nodes` but not `edges`, and then positions do not match.
  if (helper?.kind !== "cursors" || !isList(edges) || edges.length !== length) {
    return { route, index };
  }

  const { direction, field, alias } = helper;
  const outward = direction === FORWARD ? -1 : 1;
  let neighbour = index + outward;
  while (neighbour >= 0 && neighbour < length && cursorAt(edges, neighbour) === undefined) {
    neighbour += outward;
  }
  const size = Math.abs(index - neighbour);
  const position = direction === FORWARD ? size - 1 : 0;
  const start = cursorAt(edges, neighbour);
  const own = cursorAt(edges, index);

  const sought = amendLast(route, (step) => ({
    page: {
      name: field.name,
      args: {
        ...step.page?.args,
        [direction.size]: size,
        ...(start !== undefined && { [direction.from]: start }),
      },
    },
    landmarks: [
      ...step.landmarks,
      { key: alias, matches: (value) => isList(value) && cursorAt(value, position) === own },
    ],
  }));
  return { route: sought, index: position };
}

function cursorAt(edges: readonly unknown[], index: number): unknown {
  const edge = edges[index];
  return (isRecord(edge) && edge.cursor) || undefined;
}
