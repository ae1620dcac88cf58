import type { Fault } from "./issues";
import { MAX_DEPTH, MAX_PARTS, TOO_DEEP, TOO_MANY_PARTS } from "./limits";
import { SOURCE, type ArgumentNode, type InvalidNode, type ValueNode } from "./nodes";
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

export const USE_A_FILE = 'To upload it, pass a File, such as new File([bytes], "name.txt").';

export const UNSAFE_INTEGER =
  'The integer is too large for a number to hold exactly, so it may have been rounded. Pass a bigint or a string, or a float as Q.float("1e18").';

const UNDEFINED = invalid("undefined is no GraphQL value. Use null, or leave the item out.");
const INVALID_DATE = invalid("The date is invalid. Check what it was made from.");
const NO_JSON = invalid(
  "Its toJSON() gives null, as that of an invalid date does. Check what it was made from, or pass null itself.",
);

function withSource(node: ValueNode, source: unknown): ValueNode {
  return Object.assign({}, node, { [SOURCE]: source });
}

/** Copies a JavaScript value into a node. What GraphQL cannot say becomes an `Invalid` node. */
export function toValueNode(value: unknown, outer?: Copy): ValueNode {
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
      return value === null ? NULL : (markedNode(value) ?? (outer ?? new Copy()).of(value));
    case "undefined":
      return UNDEFINED;
    default:
      return invalid(`GraphQL has no value for ${describeKind(value)}. Pass plain data.`);
  }
}

/** The properties of an object as arguments, without those that are `undefined`. */
export function toArgumentNodes(values: Data, outer?: Copy): readonly ArgumentNode[] {
  const nodes = Object.keys(values).map((name) => ({
    name,
    value: toValueNode(values[name], outer),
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

/** The copy of one value. It stops at a cycle or a limit, and the whole value is then that one fault. */
class Copy {
  /** The objects around the one in hand, from the outermost. */
  readonly #open: object[] = [];
  #parts = 1;
  #stopped: InvalidNode | undefined;

  of(value: object): ValueNode {
    if (this.#stopped) return this.#stopped;
    if (this.#open.includes(value)) return this.#stop(cycleThrough([...this.#open, value]));
    if (this.#open.length === MAX_DEPTH) return this.#stop(TOO_DEEP);
    this.#open.push(value);
    const node = this.#convert(value);
    this.#open.pop();
    return this.#stopped ?? node;
  }

  #stop(fault: Fault): InvalidNode {
    return (this.#stopped = { kind: "Invalid", fault });
  }

  /** Counting comes before copying, since the copy could use up the memory. */
  #count(parts: number): InvalidNode | undefined {
    this.#parts += parts;
    return this.#parts > MAX_PARTS ? this.#stop(TOO_MANY_PARTS) : undefined;
  }

  #convert(value: object): ValueNode {
    if (isList(value)) {
      // A spread makes `undefined` of the holes that `map` would skip.
      return (
        this.#count(value.length) ?? {
          kind: "List",
          values: [...value].map((item) => toValueNode(item, this)),
        }
      );
    }
    // The JSON of a Buffer lists every byte.
    const isLargeBuffer = ArrayBuffer.isView(value) && value.byteLength > MAX_PARTS;
    if ("toJSON" in value && typeof value.toJSON === "function" && !isLargeBuffer) {
      const json: unknown = value.toJSON(); // eslint-disable-line @typescript-eslint/no-unsafe-call -- a `Function`
      if (json === null) return isDate(value) ? INVALID_DATE : NO_JSON;
      const source = isDate(value) ? new Date(value) : value;
      return this.#count(1) ?? withSource(toValueNode(json, this), source);
    }
    if (isPlainObject(value)) {
      const stopped = this.#count(Object.keys(value).length);
      return stopped ?? { kind: "Object", fields: toArgumentNodes(value, this) };
    }

    // A custom scalar may still encode this, and a file may travel in a variable, so the source is kept.
    const problem = isFile(value)
      ? "A file cannot be written into a query. Pass it as a variable."
      : `GraphQL has no value for ${describeKind(value)}. ${isBytes(value) ? USE_A_FILE : "Pass a plain object or an array."}`;
    return withSource(invalid(problem), value);
  }
}

/** Each of these objects holds the next. */
function cycleThrough(objects: readonly object[]): Fault {
  const path = objects.slice(0, -1).flatMap((parent, index) => {
    const members = isList(parent) ? [...parent.entries()] : Object.entries(parent);
    return members.find(([, member]) => member === objects[index + 1])?.[0] ?? [];
  });
  return { code: "invalid-value", problem: "The value contains itself. Remove the cycle.", path };
}
