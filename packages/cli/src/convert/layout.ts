/** Code that goes on one line if it fits, and is otherwise broken the way Prettier would. */
export type Code = string | Brackets | Chain | Prefixed;

interface Brackets {
  readonly kind: "brackets";
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
  readonly flat: string;
}

interface Chain {
  readonly kind: "chain";
  readonly links: readonly Code[];
  readonly flat: string;
}

interface Prefixed {
  readonly kind: "prefixed";
  readonly prefix: string;
  readonly code: Code;
  readonly flat: string;
}

const WIDTH = 100;
const INDENT = "  ";

const flat = (code: Code): string => (typeof code === "string" ? code : code.flat);

function brackets(open: string, items: readonly Code[], close: string): Code {
  if (items.length === 0) return open + close;
  const pad = open.endsWith("{") ? " " : "";
  return {
    kind: "brackets",
    open,
    items,
    close,
    flat: open + pad + items.map(flat).join(", ") + pad + close,
  };
}

export const list = (items: readonly Code[]): Code => brackets("[", items, "]");

export function object(entries: readonly (readonly [string, Code])[]): Code {
  // A plain `__proto__` key would set the prototype.
  const members = entries.map(([key, code]) =>
    prefixed(key === "__proto__" ? `["${key}"]: ` : `${key}: `, code),
  );
  return brackets("{", members, "}");
}

export function call(callee: string, args: readonly Code[]): Code {
  const [only] = args;
  const hugsObject =
    args.length === 1 && typeof only === "object" && only.kind === "brackets" && only.open === "{";
  return hugsObject ? brackets(`${callee}({`, only.items, "})") : brackets(`${callee}(`, args, ")");
}

export function chain(links: readonly Code[]): Code {
  return links.length === 1 && links[0]
    ? links[0]
    : { kind: "chain", links, flat: links.map(flat).join("") };
}

export function prefixed(prefix: string, code: Code): Code {
  return { kind: "prefixed", prefix, code, flat: prefix + flat(code) };
}

/** `column` is where the code starts. One more character is kept free for a comma or semicolon. */
export function layOut(code: Code, indent = "", column = indent.length): string {
  if (typeof code === "string" || column + code.flat.length < WIDTH) return flat(code);
  const inner = indent + INDENT;
  switch (code.kind) {
    case "prefixed":
      return code.prefix + layOut(code.code, indent, column + code.prefix.length);
    case "brackets":
      return `${code.open}\n${code.items.map((item) => `${inner}${layOut(item, inner)},\n`).join("")}${indent}${code.close}`;
    case "chain": {
      const [first = "", ...rest] = code.links;
      const head = layOut(first, indent, column);
      if (rest.length === 1 && rest[0]) return head + layOut(rest[0], indent, column + head.length);
      return head + rest.map((link) => `\n${inner}${layOut(link, inner)}`).join("");
    }
  }
}
