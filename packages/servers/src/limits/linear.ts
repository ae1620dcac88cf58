import { oversized, refusal, sum, type Field, type Rules } from "./rules";

const MAX_COMPLEXITY = 10_000;

function complexityOf(fields: readonly Field[]): number {
  return sum(fields, ({ size, children }) => {
    if (size !== undefined) return size * complexityOf(children);
    return children.length > 0 ? 1 + complexityOf(children) : 0.1;
  });
}

export const linear: Rules = async ({ roots }, execute) => {
  if (oversized(roots, 250)) {
    const validationErrors = [{ constraints: { max: "first must not be greater than 250" } }];
    return refusal(
      {
        message: "Argument Validation Error",
        extensions: { code: "INVALID_INPUT", validationErrors },
      },
      400,
    );
  }
  const complexity = complexityOf(roots);
  if (complexity <= MAX_COMPLEXITY) return Response.json(await execute());
  const userPresentableMessage = `The query is too complex. Complexity: ${complexity}. Maximum allowed complexity: ${MAX_COMPLEXITY}.`;
  return refusal(
    { message: "Query too complex", extensions: { code: "INPUT_ERROR", userPresentableMessage } },
    400,
  );
};
