import type { RandomOperation } from "./random-operation";

// Each change alters one place of a valid operation, and returns false if it finds no such place.
// It need not make the operation invalid: graphql-js decides that.

export type Change = (op: RandomOperation) => unknown;

/** Changes one of the places that pass a test. */
export const at =
  (places: string, test, change): Change =>
  (op) => {
    const place = op.random.pick(op[places].filter((one) => test(one, op)));
    return place !== undefined && change(place, op) !== false;
  };
export const anywhere = () => true;
export const remove = (list, item) => list.splice(list.indexOf(item), 1);
