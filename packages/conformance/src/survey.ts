// Usage: npm run survey -- SCHEMA...
// Lists how `.all()` would page each field, and the fields that look paged but are refused.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { fieldNode } from "@querent/ast";
import type { FieldDefinition, Schema } from "@querent/schema";
import { PREPARED, type Prepared } from "@querent/serializer";
import { detectStyles, type By } from "@querent/styles";

import { runQuerent } from "./commands";

const PAGING_NAME =
  /^(?:first|last|after|before|limit|take|skip|offset|page|per_?page|page_?size|cursor|\w*token|pagination|paging)$/i;

async function load(source: string): Promise<Schema> {
  mkdirSync("generated", { recursive: true });
  const folder = resolve(mkdtempSync("generated/survey-"));
  try {
    const module = join(folder, "schema.ts");
    await runQuerent("generate", source, "--out", module, "--no-descriptions");
    // A generated module does not exist when tsc runs.
    const { Q } = (await import(pathToFileURL(module).href)) as {
      Q: { query(item: string): { [PREPARED]: Prepared } };
    };
    const { schema } = Q.query("__typename")[PREPARED];
    if (!schema) throw new Error(`${source} gave no schema.`);
    return schema;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function argumentPaths(schema: Schema, { args }: FieldDefinition): string[] {
  return [...args.byName].flatMap(([name, { type }]) => {
    const input = schema.type(type.name);
    const inner = input?.kind === "input" ? [...input.fields.byName.keys()] : [];
    return [name, ...inner.map((member) => `${name}.${member}`)];
  });
}

const describe = (by: By): string =>
  Object.entries(by)
    .map(([role, path]) => `${role}: ${path}`)
    .join(", ") || "Relay";

/** What `.all()` makes of a field, with all its lists selected. `undefined` if nothing in it suggests paging. */
function outcomeOf(schema: Schema, definition: FieldDefinition): string | undefined {
  const selections = (definition.composite?.fieldNames() ?? []).map((name) => fieldNode(name));
  const styles = detectStyles({ schema, definition, args: {}, field: fieldNode("", selections) });
  if (styles.length > 0) return styles.map(describe).join(" or ");
  const hints = argumentPaths(schema, definition).filter((path) =>
    PAGING_NAME.test(path.replace(/.*\./, "")),
  );
  const hasList =
    !!definition.type.item ||
    selections.some(({ name }) => definition.composite?.field(name)?.type.item);
  return hasList && hints.length > 0 ? `Refused, with ${hints.join(", ")}` : undefined;
}

for (const source of process.argv.slice(2)) {
  const schema = await load(source);
  const fields = new Map<string, string[]>();
  for (const name of schema.typeNames().filter((one) => one !== schema.root("mutation")?.name)) {
    for (const fieldName of schema.composite(name)?.fieldNames() ?? []) {
      const definition = schema.field(name, fieldName);
      const outcome = definition && outcomeOf(schema, definition);
      if (outcome) fields.set(outcome, [...(fields.get(outcome) ?? []), definition.coordinate]);
    }
  }
  console.log(`\n${source}`);
  for (const [outcome, names] of [...fields].sort(([, a], [, b]) => b.length - a.length)) {
    console.log(
      `${String(names.length).padStart(6)}  ${outcome}  (${names.slice(0, 4).join(", ")}${names.length > 4 ? ", ..." : ""})`,
    );
  }
}
