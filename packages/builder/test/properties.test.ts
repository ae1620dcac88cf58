import fc from "fast-check";
import { parse, print, valueFromASTUntyped } from "graphql";
import { BuildError, Q, serialize } from "querent";

import { runs } from "../../support/effort";
import {
  anyText,
  arbitraryOperations,
  hostileText,
  validName,
} from "../../support/arbitrary-operations";
import { documentOf, meaningOf } from "../../support/graphql-nodes";
import { EVERY_FEATURE, featuresOf, isSound } from "../../support/soundness";
import { toBuilder } from "../../support/to-builder";

const seed = 20_261;

/** The text, or `undefined` for a `BuildError`. Any other error fails the test. */
function textOrRefusal(make): string | undefined {
  try {
    return make().toString();
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

const read = (text): any => parse(text, { noLocation: true });
const throughJSON = (value) => JSON.parse(JSON.stringify(value));
const throughUTF8 = (text) => Buffer.from(text).toString();

describe("a random tree", () => {
  const names = fc.oneof(
    { weight: 150, arbitrary: validName },
    { weight: 1, arbitrary: hostileText },
  );

  test("parses to the same tree if it is sound, and else throws BuildError", () => {
    const features = new Set();
    let accepted = 0;
    const numRuns = runs(600);
    fc.assert(
      fc.property(arbitraryOperations({ names }), (tree) => {
        const text = textOrRefusal(() => toBuilder(Q, tree));
        expect(text !== undefined).toBe(isSound(tree));
        if (text === undefined) return;
        const parsed = read(text);
        expect(meaningOf(parsed)).toBe(meaningOf(documentOf(tree)));
        featuresOf(parsed).forEach((feature) => features.add(feature));
        accepted++;
      }),
      { seed, numRuns },
    );
    expect(accepted / numRuns).toBeGreaterThan(0.6);
    expect(accepted / numRuns).toBeLessThan(0.95);
    expect([...features]).toEqual(expect.arrayContaining(EVERY_FEATURE));
  });

  test("is the same as compact text, pretty text, a document and a saved AST", () => {
    fc.assert(
      fc.property(arbitraryOperations(), (tree) => {
        const op = toBuilder(Q, tree);
        const compact = textOrRefusal(() => op);
        fc.pre(compact !== undefined);
        const parsed = read(compact);
        const pretty = op.toString({ pretty: true });
        expect(pretty).toBe(print(parsed));
        expect(meaningOf(op.toDocument())).toBe(meaningOf(parsed));
        expect(serialize(throughJSON(op.toAST()))).toBe(compact);
        expect(serialize(throughJSON(op.toAST()), { pretty: true })).toBe(pretty);
      }),
      { seed: seed + 1, numRuns: runs(300) },
    );
  });
});

describe("a value comes back identical", () => {
  const literalIn = (text) => read(text).definitions[0].selectionSet.selections[0].arguments[0];
  const withLiteral = (value) => Q.query(Q.field("f").args({ a: value }));
  const withVariable = Q.query(Q.field("f").args({ a: Q.var("v", "JSON") }));

  function jsonWith(keys) {
    const leaf = fc.oneof(
      anyText,
      fc.double({ noNaN: true, min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER }),
      fc.maxSafeInteger(),
      fc.constantFrom(true, false, null, "Variable", "Enum"),
    );
    const around = (inner) =>
      fc.oneof(
        leaf,
        fc.array(inner, { maxLength: 4 }),
        fc.array(fc.tuple(keys, inner), { maxLength: 4 }).map(Object.fromEntries),
      );
    return around(around(around(leaf)));
  }

  /** Unlike `toEqual`, this sees the order of keys and an own `__proto__`. */
  const spell = (value) => JSON.stringify(value, (_, part) => (Object.is(part, -0) ? "-0" : part));

  test("any string, unless it holds a lone surrogate", () => {
    const codeUnits = fc
      .array(fc.oneof(fc.nat(0xff), fc.nat(0xffff), fc.integer({ min: 0xdbfe, max: 0xdc01 })))
      .map((units) => String.fromCharCode(...units));
    fc.assert(
      fc.property(fc.oneof(anyText, codeUnits), (value) => {
        const text = textOrRefusal(() => withLiteral(value));
        expect(text !== undefined).toBe(throughUTF8(value) === value);
        if (text !== undefined) expect(literalIn(throughUTF8(text)).value.value).toBe(value);
      }),
      { seed, numRuns: runs(2000) },
    );
  });

  test("every character of the basic plane", () => {
    const value = Array.from({ length: 0x10000 }, (_, code) => code)
      .filter((code) => code < 0xd800 || code > 0xdfff)
      .map((code) => String.fromCharCode(code))
      .join("");
    expect(literalIn(throughUTF8(withLiteral(value).toString())).value.value).toBe(value);
  });

  test("any bigint", () => {
    fc.assert(
      fc.property(fc.bigInt(), (value) => {
        expect(literalIn(withLiteral(value).toString()).value.value).toBe(String(value));
      }),
      { seed, numRuns: runs(200) },
    );
  });

  test("any JSON value whose keys are names, as a literal", () => {
    fc.assert(
      fc.property(jsonWith(validName), (value) => {
        const literal = literalIn(withLiteral(value).toString()).value;
        expect(spell(valueFromASTUntyped(literal))).toBe(spell(value));
      }),
      { seed, numRuns: runs(1000) },
    );
  });

  test("any JSON value at all, as a variable", () => {
    fc.assert(
      fc.property(jsonWith(fc.oneof(validName, hostileText)), (value) => {
        const { query, variables } = withVariable.build({ v: value });
        expect(query).toBe("query($v:JSON){f(a:$v)}");
        expect(spell(variables.v)).toBe(spell(value));
      }),
      { seed, numRuns: runs(1000) },
    );
  });
});

describe("no text can change the document's structure", () => {
  const withArgs = (args) => Q.query(Q.field("f").args(args));
  const usingV = withArgs({ a: Q.var("v") });
  const NAME = "HOLE";

  const holes = {
    "a selected name": (text) => Q.query(text),
    "a field": (text) => Q.query(Q.field(text).select("id")),
    "an alias": (text) => Q.query(Q.field("f").as(text)),
    "an argument's name": (text) => withArgs({ [text]: 1 }),
    "an input key": (text) => withArgs({ a: [{ [text]: 1 }] }),
    "an enum value": (text) => withArgs({ a: Q.enum(text) }),
    "a string": (text) => withArgs({ a: [text, text], b: text }),
    "a default": (text) => usingV.vars({ v: { type: "T", default: { a: text } } }),
    "a variable's name": (text) => withArgs({ a: Q.var(text, "T") }),
    "an operation's name": (text) => Q.query("f").name(text),
    "a directive": (text) => Q.query(Q.field("f").directive(text)),
    "an operation's directive": (text) => Q.query("f").directive("d", { [text]: text }),
    "a variable's directive": (text) =>
      usingV.vars({ v: { type: "T", directives: [{ name: text }] } }),
    "a fragment's directive": (text) =>
      Q.query(Q.fragment("F", "T", { directives: [{ name: text }] }).select("f")),
    "a type condition": (text) => Q.query(Q.on(text).select("f")),
    "a fragment's name": (text) => Q.query(Q.fragment(text, "T").select("f")),
    "a fragment's type": (text) => Q.query(Q.fragment("F", text).select("f")),
  };

  test.each(Object.entries(holes))("as %s", (_, make) => {
    const harmless = make(NAME);
    const [structure, saved] = [
      meaningOf(read(harmless.toString())),
      JSON.stringify(harmless.toAST()),
    ];
    fc.assert(
      fc.property(fc.oneof(hostileText, hostileText, validName), (hostile) => {
        const fill = (json) => json.replaceAll(`"${NAME}"`, () => JSON.stringify(hostile));
        const text = textOrRefusal(() => make(hostile));
        if (text !== undefined) expect(meaningOf(read(text))).toBe(fill(structure));
        expect(textOrRefusal(() => serialize(JSON.parse(fill(saved))))).toBe(text);
      }),
      { seed, numRuns: runs(150) },
    );
  });

  const tokens = (...parts) =>
    fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((list) => list.join(""));

  test.each([
    ["Q.var", (type) => withArgs({ a: Q.var("v", type) })],
    [".vars", (type) => usingV.vars({ v: type })],
  ])("as a type string in %s", (_, make) => {
    const types = fc.oneof(hostileText, tokens("[", "]", "!", "T"));
    fc.assert(
      fc.property(types, (type) => {
        const text = textOrRefusal(() => make(type));
        if (text === undefined) return;
        expect(text).toBe(`query($v:${type}){f(a:$v)}`);
        expect(print(read(text).definitions[0].variableDefinitions[0].type)).toBe(type);
      }),
      { seed, numRuns: runs(1000) },
    );
  });

  test("as the digits of Q.float", () => {
    fc.assert(
      fc.property(fc.oneof(hostileText, tokens(..."01.eE+- \n", "1.5")), (digits) => {
        const text = textOrRefusal(() => withArgs({ a: Q.float(digits) }));
        if (text === undefined) return;
        const [{ value }, ...others] =
          read(text).definitions[0].selectionSet.selections[0].arguments;
        expect([value, others]).toEqual([{ kind: "FloatValue", value: digits }, []]);
      }),
      { seed, numRuns: runs(1000) },
    );
  });
});
