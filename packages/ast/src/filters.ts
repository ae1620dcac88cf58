/** Whether an argument or input field has a name that servers give to the choice of rows. */
export function isFilterName(name: string, step: "argument" | "member"): boolean {
  return (
    name === "where" ||
    name === "filter" ||
    name === "filters" ||
    (name === "condition" && step === "argument")
  );
}
