import { refuseCall } from "./errors";
import { quote } from "./place";
import { didYouMean } from "./suggest";

/** A misspelt option would otherwise be ignored. `owner` is what has the options, such as `.all()`. */
export function refuseUnknownOptions(
  options: object,
  known: readonly string[],
  owner: string,
): void {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    const hint =
      didYouMean(key, known) || ` Use ${known.join(", ").replace(/, (?!.*, )/, " or ")}.`;
    refuseCall(`${owner} has no option ${quote(key)}.${hint}`);
  }
}
