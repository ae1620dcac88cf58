import { createRequire } from "node:module";
import { join, resolve } from "node:path";

import type TypeScript from "typescript";

import type { Cursor, Editor } from "./editor";

/** The editor of TypeScript 5 or 6, on `open.ts` in a folder that has a tsconfig.json. */
export function languageService(compiler: string, folder: string): Editor {
  const ts = createRequire(resolve("package.json"))(compiler) as typeof TypeScript; // `require` gives `any`
  const file = join(folder, "open.ts");
  const texts = new Map<string, string>();
  const read = (path: string): string => {
    if (!texts.has(path)) texts.set(path, ts.sys.readFile(path) ?? "");
    return texts.get(path) ?? "";
  };
  const config: unknown = ts.readConfigFile(join(folder, "tsconfig.json"), read).config;
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  let version = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => String(path === file && version),
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(read(path)),
  });

  function type({ text, position }: Cursor): number {
    texts.set(file, text);
    version++;
    return position;
  }
  function textOf(
    info: Partial<TypeScript.QuickInfo> | TypeScript.CompletionEntryDetails = {},
  ): string {
    const tags = (info.tags ?? []).flatMap(({ name, text }) => [
      name,
      ts.displayPartsToString(text),
    ]);
    return [...[info.displayParts, info.documentation].map(ts.displayPartsToString), ...tags].join(
      "\n",
    );
  }

  return {
    completions(cursor) {
      const entries = service.getCompletionsAtPosition(file, type(cursor), {})?.entries ?? [];
      // `Program.getInstantiationCount` would make a second checker. An edit has made this one anew.
      const checker = service.getProgram()?.getTypeChecker() as unknown as {
        getInstantiationCount(): number;
      };
      return Promise.resolve({
        offered: entries.map(({ name, kindModifiers = "" }) => ({
          name,
          isStruckOut: kindModifiers.includes("deprecated"),
        })),
        instantiations: checker.getInstantiationCount(),
      });
    },
    details(cursor, name) {
      const none = undefined;
      const found = service.getCompletionEntryDetails(
        file,
        type(cursor),
        name,
        none,
        none,
        none,
        none,
      );
      return Promise.resolve(textOf(found));
    },
    hover: (cursor) => Promise.resolve(textOf(service.getQuickInfoAtPosition(file, type(cursor)))),
    close: () => Promise.resolve(service.dispose()),
  };
}
