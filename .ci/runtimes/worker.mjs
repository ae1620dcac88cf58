// For workerd, where each call is a request of its own, and may wait for another's.
import { Q } from "querent";
import { createClient } from "querent/client";

import urls from "./urls.json";
import { callsTo } from "./calls.mjs";

const narrow = createClient({ url: urls.files, concurrency: 1, timeoutMs: 2000 });
const slow = (text) => narrow.run(Q.query(Q.field("slow").args({ text })));

const calls = {
  ...callsTo(urls),
  narrow: slow,
  /** workerd drops these calls as soon as it has answered. */
  abandon(count) {
    for (let call = 0; call < Number(count); call++) void slow("dropped");
    return true;
  },
};

export default {
  async fetch(request) {
    const [, name, text] = new URL(request.url).pathname.split("/");
    return Response.json(await calls[name](text));
  },
};
