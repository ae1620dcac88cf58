// For workerd, where each call is a request of its own, and may wait for another's.
import urls from "./urls.json";
import { callsTo } from "./calls.mjs";

const calls = callsTo(urls);

export default {
  async fetch(request) {
    const [, name, text] = new URL(request.url).pathname.split("/");
    return Response.json(await calls[name](text));
  },
};
