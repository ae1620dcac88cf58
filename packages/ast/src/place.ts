/** Where something is in a document, as a chain to the root: cheap to extend, spelt out only on error. */
export type Place = Step | undefined;

interface Step {
  readonly parent: Place;
  readonly kind: "field" | "argument" | "member" | "directive" | "variable" | "fragment";
  readonly key: string | number;
}

export function at(parent: Place, kind: Step["kind"], key: Step["key"]): Step {
  return { parent, kind, key };
}

function stepsTo(place: Place): Step[] {
  const steps: Step[] = [];
  for (let step = place; step; step = step.parent) steps.push(step);
  return steps.reverse();
}

const SIGILS: Partial<Record<Step["kind"], string>> = {
  directive: "@",
  variable: "$",
  fragment: "...",
};

export function pathOf(place: Place): (string | number)[] {
  return stepsTo(place).map(({ kind, key }) => (SIGILS[kind] ? SIGILS[kind] + key : key));
}

/** For example `repository.issues(states[0])` or `$input.title`. */
export function describePlace(place: Place): string {
  let text = "";
  let closing = "";
  for (const { kind, key } of stepsTo(place)) {
    if (typeof key === "number") {
      text += `[${key}]`;
      continue;
    }
    const label = /^\w{1,80}$/.test(key) ? key : quote(key);
    if (kind === "argument") closing = ")";
    text += (kind === "argument" ? "(" : (SIGILS[kind] ?? (text ? "." : ""))) + label;
  }
  return text + closing;
}

/** Quotes a name for a message: on one line, and cut short if it is long. */
export function quote(name: string): string {
  return JSON.stringify(name.length > 80 ? `${name.slice(0, 77)}...` : name);
}

/** The same place, after what was at `from` has been put at `to`. */
export function moved(place: Place, from: Place, to: Place): Place {
  return !place || place === from ? to : at(moved(place.parent, from, to), place.kind, place.key);
}
