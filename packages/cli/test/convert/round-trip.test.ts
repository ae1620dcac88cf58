import fc from "fast-check";
import { parse, print, stripIgnoredCharacters, visit } from "graphql";

import { runs } from "../../../support/effort";
import { arbitraryOperations } from "../../../support/arbitrary-operations";
import { documentOf, enumValue, meaningOf } from "../../../support/graphql-nodes";
import { EVERY_FEATURE, featuresOf, keepsTheRules } from "../../../support/soundness";
import { loadModule, runCli } from "../../../support/cli";

const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 8 }).map((list) => list.join(""));

const RAW = [..."a é\t'`#,{}\u2028\u2029\ufeff\x7f\u{1F600}", "${x}", "*/", "</script>"];
const ESCAPES = String.raw`\" \\ \/ \b \f \n \r \t \u0000 \u001B \u0085 \u00e9 \u2028
  \uD83D\uDE00 \u{1F600} \u{0} \u{10FFFF} \\u0041`.split(/\s+/);
const IN_BLOCK = ["\n", "\n    ", "\r\n", "\r", "\n\n", '" ', '"" ', '\\""" ', "\\n", "\\ "];

/** graphql-js prints an enum's text as it is, which lets these choose how a string is spelt. */
const strings = fc
  .oneof(
    joined(...RAW, ...ESCAPES).map((body) => `"${body}"`),
    joined(...RAW, ...IN_BLOCK).map((body) => `"""${body}"""`),
  )
  .map((source) => enumValue(source));

/** `1.50` and `15e-1` mean the same; `1.0` and `1`, or `0.0` and `-0.0`, do not. */
function exactFloat(token) {
  const [mantissa, exponent = "0"] = token.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.replace("-", "").split(".");
  let [digits, power] = [BigInt(whole + fraction), Number(exponent) - fraction.length];
  while (digits !== 0n && digits % 10n === 0n) [digits, power] = [digits / 10n, power + 1];
  return `${token.startsWith("-") ? "-" : ""}${digits}e${digits === 0n ? 0 : power}`;
}

/** The meaning of each definition, whatever their order. */
function meaningsOf(document) {
  const exact = visit(document, {
    FloatValue: { leave: (node) => ({ ...node, value: exactFloat(node.value) }) },
  });
  return exact.definitions.map(meaningOf).sort();
}

function parseOrSkip(text) {
  try {
    return parse(text, { noLocation: true });
  } catch {
    return fc.pre(false); // such as a fragment named "on"
  }
}

test("random documents go from text to code to text, and keep their meaning", async () => {
  const features = new Set();
  await fc.assert(
    fc.asyncProperty(
      arbitraryOperations({ strings }),
      fc.boolean(),
      fc.boolean(),
      async (tree, reversed, minified) => {
        const { definitions } = documentOf(tree);
        const spaced = (reversed ? definitions.toReversed() : definitions).map(print).join("\n");
        const original: any = parseOrSkip(spaced);
        fc.pre(keepsTheRules(original, tree));

        const source = minified ? stripIgnoredCharacters(spaced) : spaced;
        const { code, stdout, stderr } = await runCli(["convert"], source);
        expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
        const exported: any[] = Object.values(loadModule(stdout));
        expect(exported).toHaveLength(definitions.length);
        const text = exported.find((builder) => "build" in builder).toString();
        expect(meaningsOf(parse(text))).toEqual(meaningsOf(original));
        featuresOf(original).forEach((feature) => features.add(feature));
      },
    ),
    { seed: 20_264, numRuns: runs(300) },
  );
  expect([...features]).toEqual(expect.arrayContaining([...EVERY_FEATURE, "block string"]));
});
