import fc from "fast-check";
import { Q } from "querent";

// A shape is the value of one field. It has the `items` that it selects, and `answers`: what a
// server might send (`raw`), beside the stripped result with nulls `kept` and `dropped`.

const FIELD_NAMES = ["a", "b", "id", "cursor", "data", "constructor", "toString", "__proto__"];
const same = (value) => ({ raw: value, kept: value, dropped: value });
const orNull = (answers) => fc.option(answers, { freq: 7, nil: same(null) });
const each = (make) => ({ raw: make("raw"), kept: make("kept"), dropped: make("dropped") });

const scalar = fc.oneof(fc.nat(), fc.string({ maxLength: 3 }), fc.constantFrom(0, "", false));

/** Joins the answers for several fields into the answer for their object. */
function objectOf(fields) {
  return fc
    .tuple(...fields.map(({ answers }) => answers))
    .map((parts) =>
      each((form) => Object.fromEntries(fields.map(({ key }, i) => [key, parts[i][form]]))),
    );
}

const itemsOf = (fields) => fields.map(({ item }) => item);
const typename = (isAsked, name) => (isAsked ? { __typename: name } : {});

/** Queries with their answers. With `aliased`, every field has a key that hides its name. */
export function arbitraryResponses({ aliased }) {
  const keyOf = (name) => (aliased ? `x_${name}` : name);
  const fieldOf = (name) => (aliased ? Q.field(name).as(keyOf(name)) : Q.field(name));

  const leaf = fc.constant({ items: [], answers: orNull(scalar.map(same)) });

  function fields(values, minLength) {
    const entry = fc.tuple(fc.constantFrom(...FIELD_NAMES), values, fc.nat(5));
    return fc
      .uniqueArray(entry, { minLength, maxLength: 3, selector: ([name]) => name })
      .map((entries) =>
        entries.map(([name, { items, answers }, wrapping]) => {
          const field = fieldOf(name).select(items);
          return { key: keyOf(name), item: wrapping ? field : Q.on("T").select(field), answers };
        }),
      );
  }

  const object = (values) =>
    fields(values, 1).map((list) => ({ items: itemsOf(list), answers: orNull(objectOf(list)) }));

  const plainList = (values) =>
    values.map(({ items, answers }) => ({
      items,
      answers: fc
        .array(answers, { maxLength: 2 })
        .map((parts) => each((form) => parts.map((part) => part[form]))),
    }));

  function edgesOf(node, extras, hasTypename) {
    const edge = fc.tuple(node.answers, objectOf(extras)).map(([inner, extra]) =>
      each((form) => {
        if (form === "raw") {
          return { ...typename(hasTypename, "Edge"), ...extra.raw, [keyOf("node")]: inner.raw };
        }
        if (inner.raw === null || extras.length === 0) return inner[form];
        return { ...inner[form], $edge: extra[form] };
      }),
    );
    const items = [
      hasTypename && "__typename",
      itemsOf(extras),
      fieldOf("node").select(node.items),
    ];
    return { name: "edges", items, answers: orNull(edge) };
  }

  function connection(values) {
    const few = fc.oneof(fc.constant([]), fields(values, 0));
    const lists = fc.oneof(
      fc.tuple(object(values), few, fc.boolean()).map((parts) => edgesOf(...parts)),
      leaf.map((node) => edgesOf(node, [], false)),
      fc.oneof(object(values), leaf).map((node) => ({ name: "nodes", ...node })),
    );
    return fc.tuple(lists, few, fc.boolean()).map(([list, others, hasTypename]) => {
      const entries = fc.option(fc.array(list.answers, { maxLength: 4 }), { freq: 10 });
      const answers = fc.tuple(entries, objectOf(others)).map(([parts, other]) =>
        each((form) => {
          const all = parts && parts.map((part) => part[form]);
          if (form === "raw") {
            return { ...other.raw, [keyOf(list.name)]: all, ...typename(hasTypename, "Page") };
          }
          const nodes = form === "dropped" ? all && all.filter((node) => node !== null) : all;
          return others.length === 0 ? nodes : { ...other[form], nodes };
        }),
      );
      const items = [
        itemsOf(others),
        fieldOf(list.name).select(list.items),
        hasTypename && "__typename",
      ];
      return { items, answers: orNull(answers) };
    });
  }

  const around = (values) =>
    fc.oneof(
      { weight: 2, arbitrary: leaf },
      { weight: 1, arbitrary: object(values) },
      { weight: 1, arbitrary: plainList(fc.oneof(object(values), connection(values))) },
      { weight: 3, arbitrary: connection(values) },
    );

  return fields(around(around(around(leaf))), 1).chain((root) =>
    objectOf(root).map((answer) => ({ op: Q.query(itemsOf(root)), ...answer })),
  );
}
