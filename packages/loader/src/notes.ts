/** What a schema says of a field, an argument or an input field, for the editor to show. */
export interface Note {
  readonly description?: string | undefined;
  /** The reason, which may be empty. */
  readonly deprecation?: string | undefined;
}

/** Notes by schema coordinate: `Issue.title`, `Issue.labels(first:)` or `@cached(ttl:)`. */
export type Notes = ReadonlyMap<string, Note>;

/** Text without characters that could hide or reorder code, and without a directive to a tool. */
export function inertText(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, " ")
    .replace(/#(?=\s*source(?:Mapping)?URL)/g, "&#35;");
}

/**
 * Makes text inert in a doc comment. It cannot end the comment, and it cannot start a tag such as
 * `@deprecated`. Markdown shows each escape as the character itself.
 */
function escape(text: string): string {
  return inertText(text)
    .replaceAll("@", "&#64;")
    .replace(/(?<=\*)\//g, "\\/");
}

/** Without the lookbehind, a run of blanks would be scanned again from each of them. */
const TRAILING_BLANKS = /(?<![ \t])[ \t]+$/gm;

/** A doc comment, or an empty string when there is nothing to say. */
export function docComment({ description = "", deprecation }: Note = {}): string {
  const tag = deprecation === undefined ? "" : `@deprecated ${escape(deprecation).trim()}`;
  const text = `${escape(description).trim()}\n${tag}`.trim();
  // Each line starts with a star, so that tsc does not take the one of a Markdown list for it.
  return text && `/** ${text.replaceAll("\n", "\n * ").replace(TRAILING_BLANKS, "")} */`;
}

/** One note for several namesakes. It strikes out a name only if all of them are deprecated. */
export function sharedNote(notes: readonly (Note | undefined)[]): Note {
  const isDeprecated = notes.every((note) => note?.deprecation !== undefined);
  return {
    description: notes.find((note) => note?.description)?.description,
    deprecation: isDeprecated ? notes[0]?.deprecation : undefined,
  };
}
