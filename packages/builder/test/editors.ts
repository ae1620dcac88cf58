import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { project } from "../../support/compilers";

/**
 * An editor with one file open. Each question takes the file's text, on one line, with a `|` for
 * the cursor.
 */
export function openEditor(compiler) {
  const folder = project({ "open.ts": "" }, { noErrorTruncation: true });
  return compiler === "typescript-7" ? languageServer(folder) : languageService(compiler, folder);
}

function languageService(compiler, folder) {
  const ts = createRequire(resolve("package.json"))(compiler);
  const file = join(folder, "open.ts");
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const open = { text: "", version: 0 };
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => String(name === file && open.version),
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? open.text : ts.sys.readFile(name)),
  });
  function type(text) {
    Object.assign(open, { text: text.replace("|", ""), version: open.version + 1 });
    return text.indexOf("|");
  }
  const textOf = ({ displayParts, documentation, tags = [] }) =>
    [displayParts, documentation, ...tags.flatMap(({ name, text }) => [[{ text: name }], text])]
      .map(ts.displayPartsToString)
      .join("\n");
  const entriesAt = (at) => service.getCompletionsAtPosition(file, at, {})?.entries ?? [];

  return {
    completions: async (text) =>
      entriesAt(type(text)).map(({ name, kindModifiers }) => ({
        name,
        isStruckOut: kindModifiers.includes("deprecated"),
      })),
    details: async (text, name) =>
      textOf(service.getCompletionEntryDetails(file, type(text), name)),
    hover: async (text) => textOf(service.getQuickInfoAtPosition(file, type(text))),
    close: () => service.dispose(),
  };
}

/** https://microsoft.github.io/language-server-protocol/specifications/lsp/3.17/specification/ */
function languageServer(folder) {
  const server = spawn(process.execPath, ["node_modules/typescript-7/bin/tsc", "--lsp", "--stdio"]);
  const waiting = [];
  function send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
  const ask = (method, params?): Promise<any> =>
    new Promise((answer) => send({ id: waiting.push(answer) - 1, method, params }));

  let unread = Buffer.alloc(0);
  server.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const [header, length] =
        /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40)) ?? [];
      if (!header || unread.length < header.length + Number(length)) return;
      const end = header.length + Number(length);
      const { id, method, result } = JSON.parse(unread.toString("utf8", header.length, end));
      unread = unread.subarray(end);
      if (!method) waiting[id](result);
      else if (id !== undefined) send({ id, result: null });
    }
  });

  const uri = pathToFileURL(join(folder, "open.ts")).href;
  const completionItem = { tagSupport: { valueSet: [1] }, documentationFormat: ["markdown"] };
  const textDocument = { completion: { completionItem }, hover: { contentFormat: ["markdown"] } };
  const rootUri = pathToFileURL(folder).href;
  const ready = ask("initialize", {
    processId: process.pid,
    rootUri,
    capabilities: { textDocument },
  }).then(() => {
    send({ method: "initialized", params: {} });
    const opened = { uri, languageId: "typescript", version: 0, text: "" };
    send({ method: "textDocument/didOpen", params: { textDocument: opened } });
  });
  async function askAt(method, text) {
    await ready;
    const contentChanges = [{ text: text.replace("|", "") }];
    const changed = { textDocument: { uri, version: waiting.length }, contentChanges };
    send({ method: "textDocument/didChange", params: changed });
    return ask(method, {
      textDocument: { uri },
      position: { line: 0, character: text.indexOf("|") },
    });
  }
  const itemsAt = async (text) => (await askAt("textDocument/completion", text))?.items ?? [];
  const nameOf = ({ label }) => label.replace(/\?$/, "");

  return {
    completions: async (text) =>
      (await itemsAt(text)).map((item) => ({
        name: nameOf(item),
        isStruckOut: item.tags?.includes(1) ?? false,
      })),
    async details(text, name) {
      const item = (await itemsAt(text)).find((one) => nameOf(one) === name);
      return (await ask("completionItem/resolve", item)).documentation?.value ?? "";
    },
    hover: async (text) => (await askAt("textDocument/hover", text)).contents.value,
    async close() {
      await ask("shutdown");
      send({ method: "exit" });
      server.stdin.end();
      await new Promise((done) => server.on("close", done));
    },
  };
}
