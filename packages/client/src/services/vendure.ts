import { byWording } from "./reading";
import type { Service } from "./service";

export const vendure: Service = {
  judge: (reply) =>
    byWording(reply, {
      page: /Cannot take more than (?<max>\d+) results from a list query/,
    }),
};
