import { changed, fieldNode, refuse, refuseUnknownOptions, type FieldNode } from "@querent/ast";
import type { Schema } from "@querent/schema";

import { expectObject, expectStrings } from "./arguments";
import { SELECTION } from "./items";

/** The item of `Q.scalarFields`. Its parent is not known yet, so it holds a stand-in. */
export function scalarFields(schema: Schema, options: unknown = {}): { [SELECTION]: FieldNode } {
  if (!schema.knowsDeprecations) {
    const problem =
      "Q.scalarFields() needs to know what is deprecated, and this schema module does not say. Run node_modules/.bin/querent generate again.";
    refuse({ code: "invalid-call", problem });
  }
  const given = expectObject(options, "Q.scalarFields()");
  refuseUnknownOptions(given, ["except"], "Q.scalarFields()");
  const scalarsExcept = expectStrings(given.except ?? [], "Q.scalarFields()'s except");
  return { [SELECTION]: changed(fieldNode("scalarFields()"), { scalarsExcept }) };
}
