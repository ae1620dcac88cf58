import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const directus: Vendor = {
  classify: (response) =>
    byWording(response, { page: /"limit" must be less than or equal to (?<max>\d+)/ }),
};
