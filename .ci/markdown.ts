import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => join("docs", name))];

export interface Block {
  readonly code: string;
  /** The `text` block that follows it, if any. */
  readonly output: string | undefined;
}

export function blocksIn(page: string, language: "ts" | "sh"): Block[] {
  const pattern = new RegExp(
    `^\`{3}${language}\\n(.*?)^\`{3}\\n(?:\\n\`{3}text\\n(.*?)^\`{3})?`,
    "gms",
  );
  return [...readFileSync(page, "utf8").matchAll(pattern)].map(([, code = "", output]) => ({
    code,
    output,
  }));
}

/** Each link within the repository must lead to a file, and to a heading if it names one. */
export function checkLinks(page: string): void {
  for (const [link, file, anchor] of readFileSync(page, "utf8").matchAll(
    /\]\(([\w./-]*\.md)?(?:#([\w-]+))?\)/g,
  )) {
    const target = file ? join(dirname(page), file) : page;
    assert.ok(existsSync(target), `${page} has a broken link: ${link}`);
    const anchors = [...readFileSync(target, "utf8").matchAll(/^#+ (.*)/gm)].map(
      ([, heading = ""]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
    );
    assert.ok(!anchor || anchors.includes(anchor), `${page} links to a missing heading: ${link}`);
  }
}
