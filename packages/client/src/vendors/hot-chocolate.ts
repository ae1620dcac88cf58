import { tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

export const hotChocolate: Vendor = (reply) => {
  const page = withCode(reply, "HC0051");
  if (page) return tooLarge("page", page.extensions?.maxAllowedItems);
  const costly = withCode(reply, "HC0047");
  if (!costly) return undefined;
  const { fieldCost, maxFieldCost, typeCost, maxTypeCost } = costly.extensions ?? {};
  return tooLarge("cost", maxFieldCost ?? maxTypeCost, fieldCost ?? typeCost);
};
