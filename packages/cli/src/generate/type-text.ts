import { createHash } from "node:crypto";

import { docComment, type Note } from "@querent/loader";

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

/**
 * Gives equal types one interface, so that tsc does the work on each only once. Its name comes from its
 * body, so that a change in the schema changes only the lines that it concerns.
 */
export class SharedInterfaces {
  readonly #bodies = new Map<string, string>();

  constructor(private readonly prefix: string) {}

  nameFor(body: string): string {
    const hash = BigInt(`0x${createHash("sha256").update(body).digest("hex")}`).toString(36);
    for (let length = 5; ; length++) {
      const name = this.prefix + hash.slice(-length);
      if ((this.#bodies.get(name) ?? body) !== body) continue;
      this.#bodies.set(name, body);
      return name;
    }
  }

  toString(): string {
    const names = [...this.#bodies.keys()].sort();
    return names.map((name) => `interface ${name} ${this.#bodies.get(name)}\n`).join("");
  }
}
