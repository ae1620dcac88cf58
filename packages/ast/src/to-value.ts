import type { Fault } from "./issues";
import { MAX_DEPTH, MAX_TEXT, measure, TOO_DEEP } from "./limits";
import { NONE, SOURCE, type ArgumentNode, type InvalidNode, type ValueNode } from "./nodes";
import { describeKind, isBytes, isDate, isFile, isList, isPlainObject, type Data } from "./objects";
import { withOmitted } from "./omitted";

/** Marks what `Q.var`, `Q.enum` and `Q.float` return. JSON cannot hold a symbol, so data cannot forge one. */
export const VALUE: unique symbol = Symbol.for("querent.value");

export function markedNode(value: unknown): ValueNode | undefined {
  return (value as { [VALUE]?: ValueNode } | null | undefined)?.[VALUE]; // any value may be probed
}

const NULL: ValueNode = { kind: "Null" };

function invalid(problem: string): InvalidNode {
  return { kind: "Invalid", fault: { code: "invalid-value", problem } };
}

function failed(fault: Fault): InvalidNode {
  return { kind: "Invalid", fault };
}

export const USE_A_FILE = 'To upload it, pass a File, such as new File([bytes], "name.txt").';

export const UNSAFE_INTEGER =
  'The integer is too large for a number to hold exactly, so it may have been rounded. Pass a bigint or a string, or a float as Q.float("1e18").';

const UNDEFINED = invalid("undefined is no GraphQL value. Use null, or leave the item out.");
const CYCLE = invalid("The value contains itself. Remove the cycle.");

const INVALID_DATE = invalid("The date is invalid. Check what it was made from.");
const NO_JSON = invalid(
  "Its toJSON() gives null, as that of an invalid date does. Check what it was made from, or pass null itself.",
);

const MAX_PARTS = MAX_TEXT / 2;

const TOO_MANY_PARTS: Fault = {
  code: "too-large",
  problem: "The value has over 8 million parts. Send it in pieces.",
};

function withSource(node: ValueNode, source: unknown): ValueNode {
  return Object.assign({ ...node }, { [SOURCE]: source });
}

/** Objects already met. Sharing their nodes keeps a value that doubles itself cheap until it is refused. */
type Seen = Map<object, ValueNode>;

/** Copies a JavaScript value into a node. What GraphQL cannot say becomes an `Invalid` node. */
export function toValueNode(value: unknown, depth = 0, seen?: Seen): ValueNode {
  switch (typeof value) {
    case "string":
      return { kind: "String", value };
    case "boolean":
      return { kind: "Boolean", value };
    case "number":
      return fromNumber(value);
    case "bigint":
      return withSource({ kind: "Int", value: String(value) }, value);
    case "object":
      return value === null ? NULL : (markedNode(value) ?? fromObjectOnce(value, depth, seen));
    case "undefined":
      return UNDEFINED;
    default:
      return invalid(`GraphQL has no value for ${describeKind(value)}. Pass plain data.`);
  }
}

/** As `toValueNode`, for a value that is walked before, or without, a check of the text's size. */
export function toBoundedValueNode(value: unknown): ValueNode {
  return bounded(toValueNode(value));
}

/** The node, or an `Invalid` one if it is too large or too deep to walk. */
export function bounded(node: ValueNode): ValueNode {
  if (node.kind !== "List" && node.kind !== "Object") return node;
  const { count, depth } = measure(node, MAX_DEPTH, valuesInside);
  if (depth > MAX_DEPTH) return failed(TOO_DEEP);
  return count > MAX_PARTS ? failed(TOO_MANY_PARTS) : node;
}

function valuesInside(part: object): readonly ValueNode[] | undefined {
  const node = part as ValueNode; // `measure` only hands back what this function gave it
  if (node.kind === "List") return node.values;
  return node.kind === "Object" ? node.fields.map(({ value }) => value) : undefined;
}

/** The properties of an object as arguments, without those that are `undefined`. */
export function toArgumentNodes(values: Data, depth = 0, seen?: Seen): readonly ArgumentNode[] {
  const nodes = Object.keys(values).map((name) => ({
    name,
    value: toValueNode(values[name], depth, seen),
  }));
  if (nodes.every(isGiven)) return nodes;
  const omitted = nodes.filter((node) => !isGiven(node)).map(({ name }) => name);
  return withOmitted(nodes.filter(isGiven), omitted);
}

const isGiven = ({ value }: ArgumentNode): boolean => value !== UNDEFINED;

function fromNumber(value: number): ValueNode {
  if (!Number.isFinite(value)) {
    return invalid("GraphQL has no NaN or Infinity. Pass a finite number.");
  }
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return numberNode(value);
  // As an id it would name another row. `Coercion` lets it through where it knows that a Float is meant.
  const node = numberNode(value);
  return withSource(node.kind === "Int" ? invalid(UNSAFE_INTEGER) : node, value);
}

export function numberNode(value: number): ValueNode {
  const text = Object.is(value, -0) ? "-0" : String(value);
  // From 1e21 up, JavaScript writes an exponent, which makes a Float token.
  return { kind: Number.isInteger(value) && Math.abs(value) < 1e21 ? "Int" : "Float", value: text };
}

function isAtom(value: unknown): boolean {
  return typeof value !== "object" || markedNode(value) !== undefined;
}

function fromObjectOnce(value: object, depth: number, known: Seen | undefined): ValueNode {
  if (depth > MAX_DEPTH) return failed(TOO_DEEP);
  // A list of strings or enums is common, and needs no map.
  if (!known && isList(value) && value.every(isAtom)) {
    return fromObject(value, depth + 1, undefined);
  }
  if (!known && hasTooManyParts(value)) return failed(TOO_MANY_PARTS);
  const seen: Seen = known ?? new Map<object, ValueNode>();
  let node = seen.get(value);
  if (!node) {
    seen.set(value, CYCLE);
    node = fromObject(value, depth + 1, seen);
    seen.set(value, node);
  }
  return node;
}

/** Counting comes before copying, since the copy of such a value could use up the memory. */
function hasTooManyParts(root: object): boolean {
  let left = MAX_PARTS;
  /** `false` ends the count. A cycle, or too much depth, gets its own message from the copy. */
  function visit(value: unknown, depth: number): boolean {
    if (--left < 0 || depth > MAX_DEPTH) return false;
    const members = isList(value)
      ? value
      : isPlainObject(value) && !isAtom(value) && !value.toJSON
        ? Object.values(value)
        : NONE;
    for (const member of members) if (!visit(member, depth + 1)) return false;
    return true;
  }
  return !visit(root, 0) && left < 0;
}

function fromObject(value: object, depth: number, seen: Seen | undefined): ValueNode {
  if (isList(value)) {
    if (value.length > MAX_PARTS) return failed(TOO_MANY_PARTS);
    const values: ValueNode[] = [];
    for (const item of value) values.push(toValueNode(item, depth, seen));
    return { kind: "List", values };
  }
  if ("toJSON" in value && typeof value.toJSON === "function") {
    const json: unknown = value.toJSON(); // eslint-disable-line @typescript-eslint/no-unsafe-call -- a `Function`
    if (json === null) return isDate(value) ? INVALID_DATE : NO_JSON;
    return withSource(toValueNode(json, depth, seen), isDate(value) ? new Date(value) : value);
  }
  if (isPlainObject(value)) return { kind: "Object", fields: toArgumentNodes(value, depth, seen) };

  // A custom scalar may still encode this, and a file may travel in a variable, so the source is kept.
  const problem = isFile(value)
    ? "A file cannot be written into a query. Pass it as a variable."
    : `GraphQL has no value for ${describeKind(value)}. ${isBytes(value) ? USE_A_FILE : "Pass a plain object or an array."}`;
  return withSource(invalid(problem), value);
}
