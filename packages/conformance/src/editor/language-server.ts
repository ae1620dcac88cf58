// https://microsoft.github.io/language-server-protocol/specifications/lsp/3.17/specification/

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import type { Cursor, Editor } from "./editor";

interface Item {
  readonly label: string;
  readonly tags?: readonly number[];
  readonly documentation?: { readonly value: string };
}

/** The parts of the server's answers that are read here. */
type Result = (Partial<Item> & { items?: Item[]; contents?: { value: string } }) | null;

const DEPRECATED = 1;

/** The editor of TypeScript 7, on `open.ts` in a folder that has a tsconfig.json. */
export function languageServer(folder: string): Editor {
  const server = spawn(process.execPath, ["node_modules/typescript-7/bin/tsc", "--lsp", "--stdio"]);
  const waiting: ((result: Result) => void)[] = [];
  function send(message: object): void {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
  const ask = (method: string, params?: object): Promise<Result> =>
    new Promise((answer) => send({ id: waiting.push(answer) - 1, method, params }));

  let unread = Buffer.alloc(0);
  server.stdout.on("data", (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const [header, length] =
        /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40)) ?? [];
      if (!header || unread.length < header.length + Number(length)) return;
      const end = header.length + Number(length);
      const { id, method, result } = JSON.parse(unread.toString("utf8", header.length, end)) as {
        id?: number;
        method?: string;
        result: Result;
      }; // as the protocol says
      unread = unread.subarray(end);
      if (id === undefined) continue;
      if (method) send({ id, result: null });
      else waiting[id]?.(result);
    }
  });

  const uri = pathToFileURL(join(folder, "open.ts")).href;
  const formats = ["markdown"];
  const completionItem = { tagSupport: { valueSet: [DEPRECATED] }, documentationFormat: formats };
  const textDocument = { completion: { completionItem }, hover: { contentFormat: formats } };
  const ready = ask("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: { textDocument },
  }).then(() => {
    send({ method: "initialized", params: {} });
    const opened = { uri, languageId: "typescript", version: 0, text: "" };
    send({ method: "textDocument/didOpen", params: { textDocument: opened } });
  });

  async function askAt(method: string, { text, position }: Cursor): Promise<Result> {
    await ready;
    const changed = { textDocument: { uri, version: waiting.length }, contentChanges: [{ text }] };
    send({ method: "textDocument/didChange", params: changed });
    const lines = text.slice(0, position).split("\n");
    return ask(method, {
      textDocument: { uri },
      position: { line: lines.length - 1, character: lines.at(-1)?.length },
    });
  }
  const itemsAt = async (cursor: Cursor): Promise<Item[]> =>
    (await askAt("textDocument/completion", cursor))?.items ?? [];
  const nameOf = ({ label }: Item): string => label.replace(/\?$/, "");

  return {
    completions: async (cursor) => ({
      offered: (await itemsAt(cursor)).map((item) => ({
        name: nameOf(item),
        isStruckOut: item.tags?.includes(DEPRECATED) ?? false,
      })),
    }),
    async details(cursor, name) {
      const item = (await itemsAt(cursor)).find((one) => nameOf(one) === name);
      return (await ask("completionItem/resolve", item))?.documentation?.value ?? "";
    },
    hover: async (cursor) => (await askAt("textDocument/hover", cursor))?.contents?.value ?? "",
    async close() {
      await ask("shutdown");
      send({ method: "exit" });
      server.stdin.end();
      await once(server, "close");
    },
  };
}
