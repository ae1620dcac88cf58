import { byWording } from "./reading";
import type { Service } from "./service";

export const theGraph: Service = {
  judge: (reply) =>
    byWording(reply, {
      page: /The `first` argument must be between 0 and (?<max>\d+)/,
      cost: /query is too expensive/,
      time: /^Query timed out/,
    }),
};
