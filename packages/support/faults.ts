import { BuildError } from "querent";

/** The messages of the `BuildError` that building, and then printing, must throw. */
export function faultsOf(build) {
  try {
    String(build());
  } catch (error) {
    if (error instanceof BuildError) return error.issues.map(({ message }) => message);
    throw error;
  }
  throw new Error("Expected a BuildError");
}
