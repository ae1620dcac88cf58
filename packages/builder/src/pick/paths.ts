// Paths may come from strangers, so all is checked, and every fault is in the caller's own words.

import {
  at,
  describeKind,
  isList,
  NAME,
  quote,
  refuse,
  refuseCall,
  type Issue,
  type Issues,
  type Place,
} from "@querent/ast";

const MAX_PATHS = 1000;
const MAX_LENGTH = 1000;
const MAX_NAMES = 16;

/** The names of a path. Only the last may be `*`. */
export type Names = readonly string[];

/** Notes a fault at these names of a path. */
export type Report = (code: Issue["code"], names: Names, problem: string) => void;

/**
 * `option` is where the paths stand, unless they are the picked ones. A fault there is the program's. It has a
 * code that no caller's has, and tells nothing of the schema, in case it is shown to the caller.
 */
export function reportTo(issues: Issues, option?: string): Report {
  const placeOf = (names: Names): Place =>
    names.reduce<Place>((parent, name) => at(parent, "member", name), undefined);
  if (option === undefined) {
    return (code, names, problem) => issues.add(code, placeOf(names), problem);
  }
  return (code, names, problem) => {
    const discreet = code === "unknown-field" ? "The schema has no such field." : problem;
    issues.add("invalid-call", placeOf([option, ...names]), discreet);
  };
}

export function expectList(value: unknown, what: string): readonly unknown[] {
  if (isList(value)) return value;
  const problem = `${what} must be a list of paths, such as ["title", "author.login"], but got ${describeKind(value)}.`;
  refuseCall(problem);
}

export function checkCount(paths: readonly unknown[]): void {
  if (paths.length === 0) refuse({ code: "empty-selection", problem: "Pick at least one field." });
  if (paths.length <= MAX_PATHS) return;
  refuse({ code: "too-large", problem: `Pick at most ${MAX_PATHS} paths, not ${paths.length}.` });
}

/** The names of those paths that are well formed. */
export function splitPaths(paths: readonly unknown[], report: Report): Names[] {
  const split: Names[] = [];
  for (const path of paths) {
    const names = namesIn(path, report);
    if (names) split.push(names);
  }
  return split;
}

function namesIn(path: unknown, report: Report): Names | void {
  if (typeof path !== "string") {
    return report("invalid-name", [], `A path must be a string, but got ${describeKind(path)}.`);
  }
  if (path.length > MAX_LENGTH) {
    return report(
      "too-large",
      [],
      `The path ${quote(path)} has more than ${MAX_LENGTH} characters.`,
    );
  }
  const names = path.split(".");
  if (names.length > MAX_NAMES) {
    return report("too-deep", [], `The path ${quote(path)} has more than ${MAX_NAMES} names.`);
  }
  const wrong = names.findIndex(
    (name, index) => !NAME.test(name) && !(name === "*" && index === names.length - 1),
  );
  if (wrong < 0) return names;
  const problem = "This is no field's name. Join names with dots, and put a * only at the end.";
  report("invalid-name", names.slice(0, wrong + 1), problem);
}
