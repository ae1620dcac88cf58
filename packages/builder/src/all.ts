import { isList, refuseCall, refuseUnknownOptions, type AllNode } from "@querent/ast";
import { checkBy } from "@querent/styles";

import { expectObject, expectPath } from "./arguments";

/** Checks the options of `.all()`. */
export function toAll(options: unknown): AllNode {
  const given = expectObject(options, ".all()");
  refuseUnknownOptions(given, ["limit", "total", "id", "by", "firstPageOnly"], ".all()");
  const { firstPage, ...paths } =
    given.by === undefined ? {} : expectObject(given.by, ".all()'s by");
  const isDetected =
    given.by === undefined || (firstPage !== undefined && Object.keys(paths).length === 0);
  return {
    limit: toLimit(given.limit),
    total: given.total === undefined ? undefined : toPath(given.total, "total"),
    by: isDetected ? undefined : toBy(paths),
    ...(given.id !== undefined && { id: given.id === false ? false : toPath(given.id, "id") }),
    ...(firstPage !== undefined && { firstPage: toFirstPage(firstPage) }),
    ...(given.firstPageOnly !== undefined && { firstPageOnly: toPaths(given.firstPageOnly) }),
  };
}

function toLimit(limit: unknown): number | undefined {
  if (limit === undefined || limit === Infinity) return undefined;
  if (typeof limit === "number" && Number.isSafeInteger(limit) && limit >= 0) return limit;
  refuseCall(".all()'s limit must be a whole number from 0 up.");
}

const toPath = (value: unknown, option: string): string => expectPath(value, `.all()'s ${option}`);

function toPaths(value: unknown): string[] {
  if (isList(value)) return value.map((path) => toPath(path, "firstPageOnly"));
  refuseCall(`.all()'s firstPageOnly must be a list of paths, such as ["filter"].`);
}

function toFirstPage(value: unknown): 0 | 1 {
  if (value === 0 || value === 1) return value;
  refuseCall(".all()'s by.firstPage must be 0 or 1.");
}

function toBy(paths: object): AllNode["by"] {
  const given = Object.entries(paths).filter(([, path]) => path !== undefined);
  const by = Object.fromEntries(given.map(([key, path]) => [key, toPath(path, `by.${key}`)]));
  checkBy(by);
  return by;
}
