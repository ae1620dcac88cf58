import {
  fieldNode,
  getOwn,
  isList,
  isRecord,
  responseKey,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";

import { narrow, withArguments } from "./edit";

/** What an object must still hold to count as the one seen before. */
interface Landmark {
  readonly key: string;
  readonly matches: (value: unknown) => boolean;
}

/** From one object to the next: a response key, and then indices if its value is a list. */
export interface Step {
  readonly key: string;
  readonly indices: readonly number[];
  /** For a connection: the field's name, and the arguments that select the right page. */
  readonly page?: { readonly name: string; readonly args: Data } | undefined;
  /** Checked on the object that the step arrives at. */
  readonly landmarks: readonly Landmark[];
}

/** The way back to an object: from the root, or from an ancestor that `node(id:)` can look up. */
export interface Route {
  readonly anchor?: { readonly id: unknown; readonly selections: readonly SelectionNode[] };
  readonly steps: readonly Step[];
  /** Whether it ends on a position in a list, with no id since to prove what is there. */
  readonly isUnproven: boolean;
}

export function extend(route: Route, step: Step): Route {
  return {
    ...route,
    steps: [...route.steps, step],
    isUnproven: route.isUnproven || step.indices.length > 0,
  };
}

export function amendLast(route: Route, amend: (step: Step) => Partial<Step>): Route {
  const last = route.steps.at(-1);
  return last
    ? { ...route, steps: [...route.steps.slice(0, -1), { ...last, ...amend(last) }] }
    : route;
}

/** A selection of just the route and its landmarks. `last` says what to make of the field that it ends on. */
export function selectRoute(
  { anchor, steps }: Route,
  root: readonly SelectionNode[],
  last: (field: FieldNode) => readonly FieldNode[],
): SelectionNode[] {
  function select(nodes: readonly SelectionNode[], index: number): SelectionNode[] {
    const step = steps[index];
    return narrow(nodes, (field) => {
      const key = responseKey(field);
      if (steps[index - 1]?.landmarks.some((landmark) => landmark.key === key)) return [field];
      if (key !== step?.key || (step.page && step.page.name !== field.name)) return [];
      if (index === steps.length - 1) return last(field);
      const selections = select(field.selections, index + 1);
      return selections.length === 0
        ? []
        : [{ ...withArguments(field, step.page?.args ?? {}), selections }];
    });
  }

  if (!anchor) return select(root, 0);
  return [withArguments(fieldNode("node", select(anchor.selections, 0)), { id: anchor.id })];
}

/** The response path of a route's end, in the answer to `selectRoute`. */
export function pathOf({ anchor, steps }: Route): (string | number)[] {
  return [...(anchor ? ["node"] : []), ...steps.flatMap(({ key, indices }) => [key, ...indices])];
}

/** The object that holds the route's last key, or `undefined` if it is gone or another is in its place. */
export function findParent({ anchor, steps }: Route, data: unknown): Data | undefined {
  let value = anchor && isRecord(data) ? data.node : data;
  for (const { key, indices, landmarks } of steps.slice(0, -1)) {
    if (!isRecord(value)) return undefined;
    const next = indices.reduce(
      (list, index) => (isList(list) ? list[index] : undefined),
      getOwn(value, key),
    );
    if (!isRecord(next) || !landmarks.every((landmark) => landmark.matches(next[landmark.key]))) {
      return undefined;
    }
    value = next;
  }
  return isRecord(value) ? value : undefined;
}
