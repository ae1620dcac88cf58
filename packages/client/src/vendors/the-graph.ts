import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const theGraph: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      page: /The `first` argument must be between 0 and (?<max>\d+)/,
      cost: /query is too expensive/,
      time: /^Query timed out/,
    }),
};
