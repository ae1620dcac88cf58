import { byWording } from "./reading";
import type { Service } from "./service";

export const graphqlRuby: Service = {
  judge: (reply) =>
    byWording(reply, {
      depth: /Query has depth of \d+, which exceeds max depth/,
      cost: /Query has complexity of (?<actual>\d+), which exceeds max complexity of (?<max>\d+)/,
      time: /^Timeout on \w+\.\w+/,
    }),
};
