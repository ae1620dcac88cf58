import { changed, fieldNode, refuseUnknownOptions, type FieldNode } from "@querent/ast";

import { expectObject, expectStrings } from "./arguments";
import { SELECTION } from "./items";

/** The item of `Q.scalarFields`. Its parent is not known yet, so it holds a stand-in. */
export function scalarFields(options: unknown = {}): { [SELECTION]: FieldNode } {
  const given = expectObject(options, "Q.scalarFields()");
  refuseUnknownOptions(given, ["except"], "Q.scalarFields()");
  const scalarsExcept = expectStrings(given.except ?? [], "Q.scalarFields()'s except");
  return { [SELECTION]: changed(fieldNode("scalarFields()"), { scalarsExcept }) };
}
