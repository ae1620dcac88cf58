import { Failure, messageOf, parseGraphQL, type TextFile, type Warn } from "@querent/loader";
import type { DefinitionNode, SourceLocation } from "graphql";

import type { Problems } from "./problems";

const SOURCE_NAME = /\.[cm]?[jt]sx?$/i;
const COMPONENT_NAME = /\.(?:vue|svelte|astro|gjs|gts)$/i;
const COMMENTS = String.raw`(?:\s|//[^\n]*\n|/\*[^*]*\*/)*`;
/** What may stand just before a template: a comment and perhaps a tag, or a tag or call such as `admin.graphql<T>(`. */
const MARK = new RegExp(
  String.raw`(?:/\*+\s*graphql\s*\*/\s*[\w.]*|\b(?:gql|graphql)(?:\.paginate)?\s*(?:<[^\x60]*>)?\s*\(?${COMMENTS})$`,
  "i",
);
const OPERATION_START = /^`\s*(?:(?:query|mutation|subscription)\b\s*\w*\s*[({@]|fragment \w+ on )/;
const QUOTED_QUERY = /(?:\/\*+\s*graphql\s*\*\/|\b(?:gql|graphql)\()\s*["']|["']#graphql\b/gi;
const LINE_BREAK = /\r\n?|\n/;

interface Span {
  readonly start: number;
  readonly end: number;
  /** Lines count from 1, and columns from 0. */
  readonly loc: Readonly<Record<"start" | "end", SourceLocation>>;
}

interface Expression {
  readonly type: string;
  readonly name?: string;
  readonly callee?: Expression & { readonly property?: Expression };
  readonly arguments?: readonly Expression[];
}

/** The parts of Babel's TemplateLiteral that matter here. */
interface Template extends Span {
  readonly quasis: readonly (Span & {
    readonly value: { readonly raw: string; readonly cooked?: string | null };
  })[];
  readonly expressions: readonly Expression[];
}

/** The definitions of a GraphQL file, or of the templates in a JavaScript or TypeScript file. */
export async function definitionsIn(
  file: TextFile,
  warn: Warn,
  problems: Problems,
): Promise<readonly DefinitionNode[]> {
  if (COMPONENT_NAME.test(file.name) && !isGraphQL(file.text)) {
    throw new Failure(
      `${file.name} is a component, which convert does not read. Copy its script into a .ts file.`,
    );
  }
  if (!SOURCE_NAME.test(file.name) || isGraphQL(file.text)) {
    return problems.attempt(() => parseGraphQL(file), file.text) ?? [];
  }
  warnOfQuotedQueries(file, warn);
  const templates = await templatesIn(file, warn);
  return templates.flatMap(
    (template) =>
      problems.attempt(
        () => parseTemplate(template, file),
        file.text.slice(template.start, template.end),
      ) ?? [],
  );
}

function warnOfQuotedQueries({ name, text }: TextFile, warn: Warn): void {
  let [line, counted] = [1, 0];
  for (const { index } of text.matchAll(QUOTED_QUERY)) {
    line += text.slice(counted, index).split(LINE_BREAK).length - 1;
    counted = index;
    warn(`${name}:${line}: A query in quotes is not converted. Put it in backticks.`);
  }
}

async function templatesIn(file: TextFile, warn: Warn): Promise<Template[]> {
  const { name, text } = file;
  const pluck = await import("@graphql-tools/graphql-tag-pluck").catch(() => {
    throw new Failure(
      `Reading ${name} needs one more package. Run: npm install --save-dev @graphql-tools/graphql-tag-pluck`,
    );
  });
  const found = new Map<number, Template>();
  const unmarked = new Map<number, number | undefined>();
  try {
    pluck.gqlPluckFromCodeStringSync(`source${SOURCE_NAME.exec(name)?.[0].toLowerCase()}`, text, {
      isGqlTemplateLiteral({ type, start, loc, leadingComments }) {
        if (type !== "TemplateLiteral" || typeof start !== "number") return false;
        if (OPERATION_START.test(text.slice(start, start + 200))) {
          unmarked.set(start, loc?.start.line);
        }
        return (
          MARK.test(text.slice(Math.max(0, start - 500), start)) ||
          leadingComments?.at(-1)?.value.trim().toLowerCase() === "graphql" ||
          /^`\s*#\s*graphql\b/i.test(text.slice(start, start + 200))
        );
      },
      // Its own text would drop interpolations in silence, and keep JavaScript's escapes.
      pluckStringFromFile(_, node) {
        const template = node as Template; // a parsed node always has its place
        found.set(template.start, template);
        return undefined;
      },
    });
  } catch (error) {
    throw new Failure(
      `${name} cannot be read as source code: ${messageOf(error)}. Mend the file or, if its syntax is too new for graphql-tag-pluck, copy its queries to another.`,
    );
  }
  for (const [start, line] of unmarked) {
    if (found.has(start)) continue;
    warn(
      `${name}:${line}: This template looks like GraphQL, but is not converted. Put /* GraphQL */ before it.`,
    );
  }
  return [...found.values()].sort((a, b) => a.start - b.start);
}

/** Blanks stand for the interpolations, so that what follows keeps its line and column. */
function parseTemplate(template: Template, { name, text }: TextFile): readonly DefinitionNode[] {
  const { start, loc, quasis, expressions } = template;
  const isRaw = /\bString\.raw\s*$/.test(text.slice(Math.max(0, start - 50), start));
  const parts = quasis.map(({ value }) => (isRaw ? value.raw : (value.cooked ?? value.raw)));
  const pieces = quasis.map(({ end, loc }, index) => {
    const [part = "", after = ""] = parts.slice(index, index + 2);
    const expression = expressions[index];
    if (!expression) return part;
    if (!isFragment(expression, part, after)) {
      throw new Failure(
        `${name}:${loc.end.line}: This interpolation is not a fragment. Write a GraphQL variable or fragment in its place, and run the command again.`,
      );
    }
    return part + blanksFor(text.slice(end, quasis[index + 1]?.start));
  });
  const afterBacktick = { line: loc.start.line, column: loc.start.column + 2 };
  return parseGraphQL({ name, text: pieces.join("") }, afterBacktick);
}

/** A fragment is brought in by name, between definitions. Its own template is converted where it stands. */
function isFragment(expression: Expression, before: string, after: string): boolean {
  // `${kind} { … }` would turn a mutation into a query.
  return isName(withoutPrint(expression)) && isGraphQL(before) && !/^\s*[{(@]/.test(after);
}

const isName = ({ type }: Expression): boolean =>
  type === "Identifier" || type === "MemberExpression";

/** `print(Fragment)` and `graphql.print(Fragment)` → `Fragment` */
function withoutPrint(expression: Expression): Expression {
  const { callee, arguments: [only, another] = [] } = expression;
  const isPrint = (callee?.property ?? callee)?.name === "print";
  return isPrint && only && !another ? only : expression;
}

function isGraphQL(text: string): boolean {
  try {
    parseGraphQL({ name: "", text });
    return true;
  } catch {
    return false;
  }
}

function blanksFor(text: string): string {
  const lines = text.split(LINE_BREAK);
  return "\n".repeat(lines.length - 1) + " ".repeat(lines.at(-1)?.length ?? 0);
}
