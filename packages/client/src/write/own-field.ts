import { collectFields, type FieldNode, type OperationNode } from "@querent/ast";
import type { Path } from "@querent/paging";

/** The field of a mutation that does its one write. With several writes, one may run though another fails, so there is none. */
export class OwnField {
  /** The fields under each response key, from the root down for as long as each key has no other beside it. */
  readonly #chain: { readonly key: string; readonly fields: readonly FieldNode[] }[] = [];
  /** Under a namespace, such as `notes { save }`, it is the field that has `.orThrow()`. */
  readonly #depth: number;

  constructor({ selections }: OperationNode) {
    for (let level = selections; ;) {
      const [only, another] = [...collectFields(level)].filter(
        ([, [first]]) => first?.field.name !== "__typename",
      );
      if (!only || another) break;
      const fields = only[1].map(({ field }) => field);
      this.#chain.push({ key: only[0], fields });
      level = fields.flatMap(({ selections }) => selections);
    }
    const marked = this.#chain.findIndex(({ fields }) =>
      fields.some(({ marks }) => marks?.orThrow),
    );
    this.#depth = Math.max(1, marked + 1);
  }

  /** Whether nothing else is selected on the way to this place, which could have written. */
  isAloneAt(path: Path): boolean {
    return path.every((key, index) => this.#chain[index]?.key === key);
  }

  /** Whether a path ends at this field, or at a namespace around it. */
  isAt(path: Path): boolean {
    return path.length <= this.#depth && this.isAloneAt(path);
  }

  /** Whether a path leads into one of its arguments, as gqlgen's does for a value that it cannot read. */
  isArgumentAt(path: Path): boolean {
    const name = path[this.#depth];
    const { fields = [] } = this.#chain[this.#depth - 1] ?? {};
    return (
      this.isAt(path.slice(0, this.#depth)) &&
      fields.some((field) => field.arguments.some((argument) => argument.name === name)) &&
      !collectFields(fields.flatMap(({ selections }) => selections)).has(String(name))
    );
  }
}
