import { docComment, type Note } from "./notes";

// Only GraphQL names and type strings are written as code, and always as keys or in quotes, never as
// identifiers. So no schema can clash with a keyword or a global, and none can inject code.

export type Member = readonly [key: string, type: string, note?: Note | undefined];

export const union = (members: Iterable<string>): string => [...members].join("|") || "never";

export const literals = (names: readonly string[]): string =>
  union(names.map((name) => `"${name}"`));

/** Without spaces, which would add a twentieth to the module. A doc comment must start a line. */
export function inline(members: readonly Member[]): string {
  const texts = members.map(([key, type, note]) => {
    const comment = docComment(note);
    return `${comment && `\n${comment} `}${key}:${type}`;
  });
  return `{${texts.join(";")}}`;
}

export function block(members: readonly Member[]): string {
  return members.length === 0
    ? "{}"
    : `{\n${members.map(([key, type]) => `    ${key}: ${type};\n`).join("")}  }`;
}

/** Gives equal types one interface, so that tsc does the work on each only once. */
export class SharedInterfaces {
  readonly #names = new Map<string, string>();

  constructor(private readonly prefix: string) {}

  nameFor(body: string): string {
    const name = this.#names.get(body) ?? this.prefix + String(this.#names.size);
    this.#names.set(body, name);
    return name;
  }

  toString(): string {
    return [...this.#names].map(([body, name]) => `interface ${name} ${body}\n`).join("");
  }
}
