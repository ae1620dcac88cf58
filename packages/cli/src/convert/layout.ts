// Prettier itself would add megabytes to every install, for the three shapes that are needed here.

/** Code that goes on one line if it fits, and is otherwise broken the way Prettier would. */
export type Code = string | Breakable;

interface Breakable {
  readonly flat: string;
  readonly broken: (indent: string, column: number) => string;
  /** Only an object has these. */
  readonly members?: readonly Code[];
}

const WIDTH = 100;
const INDENT = "  ";

const flat = (code: Code): string => (typeof code === "string" ? code : code.flat);

/** `column` is where the code starts. One more character is kept free for a comma or semicolon. */
export function layOut(code: Code, indent = "", column = indent.length): string {
  const staysFlat = typeof code === "string" || column + code.flat.length < WIDTH;
  return staysFlat ? flat(code) : code.broken(indent, column);
}

const onNewLine = (code: Code, indent: string): string => `\n${indent}${layOut(code, indent)}`;

function brackets(open: string, items: readonly Code[], close: string): Code {
  if (items.length === 0) return open + close;
  const pad = open.endsWith("{") ? " " : "";
  return {
    flat: open + pad + items.map(flat).join(", ") + pad + close,
    broken: (indent) =>
      `${open}${items.map((item) => onNewLine(item, indent + INDENT)).join(",")},\n${indent}${close}`,
  };
}

export const list = (items: readonly Code[]): Code => brackets("[", items, "]");

export function object(entries: readonly (readonly [string, Code])[]): Code {
  // A plain `__proto__` key would set the prototype.
  const members = entries.map(([key, code]) =>
    prefixed(key === "__proto__" ? `["${key}"]: ` : `${key}: `, code),
  );
  const code = brackets("{", members, "}");
  return typeof code === "string" ? code : { ...code, members };
}

export function call(callee: string, args: readonly Code[]): Code {
  const [only] = args;
  const hugged = args.length === 1 && typeof only === "object" && only.members;
  return hugged ? brackets(`${callee}({`, hugged, "})") : brackets(`${callee}(`, args, ")");
}

export function chain(links: readonly Code[]): Code {
  const [first = "", second, third] = links;
  if (!second) return first;
  return {
    flat: links.map(flat).join(""),
    broken(indent, column) {
      const head = layOut(first, indent, column);
      if (!third) return head + layOut(second, indent, column + head.length);
      const rest = links.slice(1).map((link) => onNewLine(link, indent + INDENT));
      return head + rest.join("");
    },
  };
}

export function prefixed(prefix: string, code: Code): Code {
  return {
    flat: prefix + flat(code),
    broken: (indent, column) => prefix + layOut(code, indent, column + prefix.length),
  };
}
