import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const vendure: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      page: /Cannot take more than (?<max>\d+) results from a list query/,
    }),
};
