import { byWording } from "./reading";
import type { Vendor } from "./vendor";

/** Subsquid's server. */
export const openReader: Vendor = {
  classify: (response) =>
    byWording(response, {
      breadth: /only (?<max>\d+) root fields allowed, but got (?<actual>\d+)/,
    }),
};
