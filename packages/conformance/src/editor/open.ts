import type { Editor } from "./editor";
import { languageServer } from "./language-server";
import { languageService } from "./language-service";

/** `compiler` is the package that a version of TypeScript is installed as. */
export function openEditor(compiler: string, folder: string): Editor {
  return compiler === "typescript-7" ? languageServer(folder) : languageService(compiler, folder);
}
