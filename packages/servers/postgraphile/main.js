import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { postgraphile } from "postgraphile";

import { serveDatabase } from "../src/database-process.ts";

await serveDatabase(async (db) => {
  const socket = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0 });
  await socket.start();
  const [host, port] = socket.getServerConn().split(":");
  // PGlite takes one connection at a time.
  const pool = { host, port: Number(port), user: "postgres", max: 1, idleTimeoutMillis: 0 };
  return postgraphile(pool, "public", { disableQueryLog: true, bodySizeLimit: "10MB" });
});
