import {
  dig,
  fieldNode,
  getOwn,
  isList,
  isRecord,
  responseKey,
  toValueNode,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";
import { canonicalJSON, LOOK_UP, narrow } from "@querent/styles";

import type { Path } from "../errors";
import type { Plan, PlannedField } from "../plan/plan";
import type { QueryWriter } from "../plan/query-writer";
import type { Route, Step } from "./route";

/** Whether a field of an object is compared in its identity check. */
function isCompared({ check, idKey, location }: Step, key: string): boolean {
  if (check === "id") return key === idKey || key === "__typename";
  return check === "everything" || (check === "own fields" && !location.level.children.has(key));
}

/** Selects a route and its identity checks. `last` says what else to make of the fields of the object at its end, which matters for `lastKey`. */
export function selectRoute(
  { lookUp, steps }: Route,
  plan: Plan,
  writer: QueryWriter,
  lastKey: string,
  last: (field: PlannedField) => readonly FieldNode[],
): SelectionNode[] {
  function select(nodes: readonly SelectionNode[], index: number): SelectionNode[] {
    const [here, step] = [steps[index - 1], steps[index]];
    return narrow(nodes, (field: PlannedField) => {
      const key = responseKey(field);
      const check =
        here && isCompared(here, key) ? writer.firstPages([field], here.location.sizes) : [];
      if (!step) return [...check, ...last(field)];
      const paged = step.page && step.location.page?.field;
      if (key !== step.location.key || (paged && field.paged !== paged)) return check;
      const selections = select(field.selections, index + 1);
      const next = paged && step.page ? writer.page(field, paged, step.page) : field;
      return selections.length === 0 ? [] : [{ ...next, selections }];
    });
  }

  if (!lookUp) return select(plan.byKey.get(steps[0]?.location.key ?? lastKey) ?? [], 0);
  // A fragment that could never apply to this object would not be valid under the look-up.
  const fragments = lookUp.location.level.selections.filter(({ on }) =>
    plan.schema?.composite(on)?.overlaps(lookUp.type),
  );
  const { field, argument, location, idKey } = lookUp;
  const id = { name: argument, value: toValueNode(location.object[idKey]) };
  // Relay specifies what `node` does. Of any other field it is a guess, so the id is checked.
  const check = field === LOOK_UP ? [] : [fieldNode(argument, [], idKey)];
  return [{ ...fieldNode(field, [...select(fragments, 0), ...check]), arguments: [id] }];
}

type Reached = { readonly object: Data; readonly path: Path } | undefined;

/** The object that a route leads to, wherever in its lists it is now, and its path in the answer. `undefined` if none passes the identity checks. */
export function findOnRoute({ lookUp, steps }: Route, plan: Plan, data: Data): Reached {
  function fromObject(object: unknown, index: number, path: Path): Reached {
    const [here, step] = [steps[index - 1], steps[index]];
    if (!isRecord(object) || (here && !passes(here, object, plan))) return undefined;
    if (!step) return { object, path };
    const { key } = step.location;
    return fromValue(getOwn(object, key), step.indices, index + 1, [...path, key]);
  }

  function fromValue(value: unknown, indices: Step["indices"], index: number, path: Path): Reached {
    const [likely, ...inner] = indices;
    if (likely === undefined) return fromObject(value, index, path);
    if (!isList(value)) return undefined;
    let found = fromValue(value[likely], inner, index, [...path, likely]);
    for (let place = 0; !found && place < value.length; place++) {
      if (place !== likely) found = fromValue(value[place], inner, index, [...path, place]);
    }
    return found;
  }

  if (!lookUp) return fromObject(data, 0, []);
  const { field, location, idKey } = lookUp;
  const object = getOwn(data, field);
  const isSame = field === LOOK_UP || dig(object, idKey) === location.object[idKey];
  return isSame ? fromObject(object, 0, [field]) : undefined;
}

function passes(step: Step, object: Data, { injected }: Plan): boolean {
  /** Of the injected fields only ids count, since a server may make its cursors anew each time. */
  const counts = (key: string): boolean =>
    key === step.idKey || /id$/i.test(injected.get(key) ?? "id");
  const textOf = (one: Data, key: string): string => canonicalJSON(getOwn(one, key), counts);

  const { object: before, level } = step.location;
  // Some servers add a `__typename` of their own accord.
  const isSelected = (key: string): boolean => level.selected.has(key) || injected.has(key);
  return Object.keys(before)
    .filter((key) => isCompared(step, key) && isSelected(key) && counts(key))
    .every((key) => textOf(before, key) === textOf(object, key));
}
