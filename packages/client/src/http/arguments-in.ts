const TOKEN = /"[^"]*"|\$?[A-Za-z_]\w*:?|-?\d[\w.+-]*|[()[\]{}]/g;

/**
 * Each string, number and variable in the serializer's compact text, with the names of the arguments and
 * input fields around it. In a variable's default, the first owner is the variable: `$name`.
 */
export function* valuesIn(query: string): Generator<{ token: string; owners: string[] }, void> {
  /** The latest name at each open bracket, from the first parenthesis on. */
  const owners: string[] = [];
  // With escapes masked, a string of any length matches without backtracking.
  for (const { 0: masked, index } of query.replace(/\\./g, "__").matchAll(TOKEN)) {
    if (owners.length === 0 && masked !== "(") continue;
    const token = query.slice(index, index + masked.length);
    if ("([{".includes(token)) owners.push("");
    else if (")]}".includes(token)) owners.pop();
    else if (token.endsWith(":")) owners[owners.length - 1] = token.slice(0, -1);
    else if (/^["$\d-]/.test(token)) yield { token, owners: [...owners] };
  }
}
