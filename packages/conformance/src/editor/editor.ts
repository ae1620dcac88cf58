/** A file's whole text, and where the cursor is in it. */
export interface Cursor {
  readonly text: string;
  readonly position: number;
}

export interface Completions {
  readonly offered: readonly { readonly name: string; readonly isStruckOut: boolean }[];
  /** What the request cost. TypeScript 7's language server does not say. */
  readonly instantiations?: number;
}

/** An editor with one file open. Each question follows an edit, as it does while a user types. */
export interface Editor {
  completions(cursor: Cursor): Promise<Completions>;
  /** The documentation of one completion. */
  details(cursor: Cursor, name: string): Promise<string>;
  hover(cursor: Cursor): Promise<string>;
  close(): Promise<void>;
}
