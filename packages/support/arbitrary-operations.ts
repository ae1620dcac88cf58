import fc from "fast-check";
import { parseType } from "graphql";

import * as n from "./graphql-nodes";

export const OBJECT_TYPES = ["User", "Bot", "fragment", "true"];
export const CUSTOM_SCALARS = ["Filter", "on", "null", "query"];

const AWKWARD_NAMES = `
  query mutation subscription fragment on true false null type input _ __ e1 E x0
  __proto__ constructor prototype toString toJSON valueOf hasOwnProperty length then
  kind name value default directives edges node nodes if class await Q undefined exports`
  .trim()
  .split(/\s+/);

const weighted = (...choices: [number, fc.Arbitrary<any>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const sometimes = (arbitrary) => weighted([3, fc.constant(undefined)], [1, arbitrary]);
const textOf = (units, maxLength, minLength = 0) =>
  fc.array(fc.constantFrom(...units), { minLength, maxLength }).map((parts) => parts.join(""));

export const validName = fc.oneof(
  fc.constantFrom(...AWKWARD_NAMES),
  fc.tuple(fc.constantFrom(..."abZ_"), textOf("abcXYZ_019", 12)).map((parts) => parts.join("")),
);

const SYNTAX = [
  ...'"\\{}()[]:,#$@!=|&.- \n\r\t\0\b\x1f\x7f\x85\xa0\u2028\ufeff\u{1F600}éaZ_0',
  ...['"""', "\\u0022", "\\u{22}", "...", " on ", "${x}", "$&", "*/", "){x}", '") x(a:"'],
];

/** Well-formed text, rich in what means something to GraphQL or JavaScript. */
export const anyText = fc.oneof(textOf(SYNTAX, 8), fc.string({ unit: "binary", maxLength: 8 }));

/** Near misses of a name, and text that would add to the document if it were pasted in. */
export const hostileText = fc.oneof(
  anyText,
  fc.tuple(validName, textOf(SYNTAX, 2, 1)).map(([key, tail]) => key + tail),
  fc.tuple(textOf(SYNTAX, 1, 1), validName).map(([head, key]) => head + key),
  fc.constantFrom("", "1a", "a b", "a:b", "a{b}", "a(b:1)", "a@b", "a\n", "a#", "a,b", "\ud800"),
  fc.constantFrom("Int=1", "Int,$b:Int", "Int@a", "Int!!", "[Int", "Int]", "[]", "[Int]]", "1 b:2"),
);

const digits = textOf("0123456789", 22, 1);
const intToken = fc.oneof(
  fc.integer().map(String),
  fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }).map(String),
  fc.constantFrom("0", "-0", "9007199254740991", "9007199254740992", "9007199254740993"),
);
const exponent = fc
  .tuple(fc.constantFrom("e", "E", "e+", "E-", "e-0"), fc.nat(400))
  .map((parts) => parts.join(""));
const floatToken = fc.oneof(
  fc
    .double({ noNaN: true, noDefaultInfinity: true })
    .map((number) => (/[.e]/.test(String(number)) ? String(number) : `${number}.0`)),
  fc.tuple(intToken, digits, sometimes(exponent)).map(([a, b, e]) => `${a}.${b}${e ?? ""}`),
  fc.tuple(intToken, exponent).map((parts) => parts.join("")),
  fc.constantFrom("0.0", "-0.0", "1.0", "1.50", "1e3", "1e21", "1E-07", "5e-324"),
);

/**
 * Operations in the nodes of ./graphql-nodes. Most are valid; some break a rule by chance.
 * `names` makes names, and `strings` makes the nodes for string literals.
 */
export function arbitraryOperations({ names = validName, strings = anyText.map(n.string) } = {}) {
  const members = (make, values, maxLength) =>
    fc
      .uniqueArray(fc.tuple(names, values), { maxLength, selector: ([key]) => key })
      .map((entries) => entries.map(([key, value]) => make(key, value)));

  function valuesWith(...extra) {
    const leaf = fc.oneof(
      strings,
      intToken.map(n.int),
      floatToken.map(n.float),
      fc.constantFrom(n.boolean(true), n.boolean(false), n.nullValue()),
      weighted([1, names], [3, fc.constantFrom("OPEN", "on", "__proto__")]).map((key) =>
        n.enumValue(key),
      ),
      ...extra,
    );
    const around = (inner) =>
      weighted(
        [4, leaf],
        [1, fc.array(inner, { maxLength: 3 }).map(n.list)],
        [1, members(n.member, inner, 3).map(n.object)],
      );
    return around(around(around(leaf)));
  }

  function directivesWith(values, ...extra) {
    const custom = fc
      .tuple(names, members(n.argument, values, 2))
      .map(([key, args]) => n.directive(key, args));
    const some = fc.array(fc.oneof(custom, ...extra), { minLength: 1, maxLength: 2 });
    return sometimes(some).map((directives) => directives ?? []);
  }

  const constants = valuesWith();
  const typeOf = (...named) =>
    fc
      .tuple(fc.constantFrom(...named), fc.constantFrom("T", "T!", "[T]", "[T!]!", "[[T]!]"))
      .map(([inner, form]) => parseType(form.replace("T", inner), { noLocation: true }));
  const anyType = typeOf("Int", "String", "ID", "Boolean", ...CUSTOM_SCALARS);
  const variableDefinition = fc
    .tuple(
      names,
      fc.oneof(
        fc.record({ type: anyType, given: fc.constantFrom("vars", "inline") }),
        fc.record({
          type: weighted([1, anyType], [15, typeOf(...CUSTOM_SCALARS)]),
          defaultValue: constants,
          directives: directivesWith(constants),
        }),
      ),
    )
    .map(([key, { type, ...options }]) => n.variableDefinition(key, type, options));

  /** What can be said once the variables are known. */
  function partsFor(variables) {
    const uses = variables.map((definition) => definition.variable);
    const use = uses.length > 0 ? [fc.constantFrom(...uses)] : [];
    const values = valuesWith(...use, ...use);
    const condition = fc
      .tuple(fc.constantFrom("include", "skip"), fc.oneof(fc.boolean().map(n.boolean), ...use))
      .map(([key, value]) => n.directive(key, [n.argument("if", value)]));
    const directives = directivesWith(values, condition);
    const type = fc.constantFrom(...OBJECT_TYPES);

    function selections(depth, fragments) {
      const leaf = { alias: sometimes(names), args: sometimes(members(n.argument, values, 3)) };
      const fieldWith = (more) =>
        fc
          .tuple(names, fc.record({ ...leaf, directives, ...more }))
          .map(([key, options]) => n.field(key, options));
      const choices: [number, any][] = [[4, fieldWith({})]];
      if (fragments.length > 0) {
        const spread = fc.tuple(fc.constantFrom(...fragments), directives);
        choices.push([1, spread.map(([definition, list]) => n.spread(definition, list))]);
      }
      if (depth > 0) {
        const inner = selections(depth - 1, fragments);
        const inline = fc.tuple(fc.option(type, { nil: undefined }), inner, directives);
        const connection = fc.tuple(names, inner).map(([key, items]) => {
          const edges = n.field("edges", { selections: [n.field("node", { selections: items })] });
          return n.field(key, { selections: [edges] });
        });
        choices.push(
          [2, fieldWith({ selections: inner })],
          [1, inline.map(([on, items, list]) => n.inlineFragment(on, items, list))],
          [1, connection],
        );
      }
      return fc.array(weighted(...choices), { minLength: 1, maxLength: 3 });
    }

    const fragment = (earlier) =>
      fc
        .tuple(names, type, selections(1, earlier), directivesWith(values))
        .map(([key, on, items, list]) => [...earlier, n.fragment(key, on, items, list)]);
    const operation = (fragments) =>
      fc
        .tuple(
          weighted([6, fc.constantFrom("query", "mutation")], [1, fc.constant("subscription")]),
          selections(2, fragments),
          fc.record({ key: sometimes(names), directives: directivesWith(values) }),
        )
        .map(([kind, items, options]) => n.operation(kind, items, { ...options, variables }));
    return { fragment, operation };
  }

  return fc
    .uniqueArray(variableDefinition, { maxLength: 3, selector: (one) => one.variable.name.value })
    .chain((variables) => {
      const { fragment, operation } = partsFor(variables);
      return fragment([]).chain(fragment).chain(operation);
    });
}
