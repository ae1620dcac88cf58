import { getNamedType, isAbstractType, isLeafType, isUnionType } from "graphql";

const CONDITIONS = ["a", "b", "c"];

/**
 * Writes a function that builds an operation from three booleans, in the ways that tsc finds hard
 * to follow. It keeps clear of the cases that docs/schemas.md lists: a builder that stands for a
 * larger one gets a key of its own, so that no other selection merges with it, and an `Item` has no `.only()`.
 */
export class RandomProgram {
  readonly features = new Set<string>();
  readonly code: string;
  private statements = [];
  private names = 0;

  constructor(
    private schema,
    private random,
  ) {
    const root = schema.getQueryType();
    const isMutation = random.chance(0.2);
    let op = isMutation ? `Q.mutation(${this.payload()})` : `Q.query(${this.items(root, 3)})`;
    if (!isMutation && random.chance(0.3))
      op = this.grown(op, () => `.select(${this.items(root, 3)})`);
    const parameters = CONDITIONS.map((name) => `${name}: boolean`).join(", ");
    this.code = `(${parameters}) => { ${this.statements.join(" ")} return ${op}; }`;
  }

  private payload() {
    const { name, type } = this.random.pick(
      Object.values(this.schema.getMutationType().getFields()),
    );
    this.features.add(`.orThrow on ${name}`);
    const isBare = isLeafType(getNamedType(type)) || this.random.chance(0.2);
    return `f("${name}").orThrow()${isBare ? "" : this.selection(getNamedType(type), 2)}`;
  }

  private condition() {
    // A comparison keeps tsc from narrowing the condition for its next use.
    return `(Number(${this.random.pick(CONDITIONS)}) === ${this.random.pick([0, 1])})`;
  }

  private either(a, b) {
    return `(${this.condition()} ? ${a} : ${b})`;
  }

  private choose(options: Record<string, (() => string) | false>) {
    const [feature, write] = this.random.pick(Object.entries(options).filter(([, one]) => one));
    this.features.add(feature);
    return write();
  }

  /** A builder, or else a larger one. */
  private grown(builder, more) {
    const name = `v${this.names++}`;
    const larger = name + more();
    this.statements.push(`let ${name} = ${builder};`);
    return this.choose({
      ternary: () => this.either(larger, name),
      reassignment: () => {
        this.statements.push(`if (${this.condition()}) ${name} = ${larger};`);
        return name;
      },
    });
  }

  private fieldsOf(type, leaves) {
    const fields: any[] = isUnionType(type) ? [] : Object.values(type.getFields());
    return fields.filter(
      (field) =>
        isLeafType(getNamedType(field.type)) === leaves &&
        !["excerpt", "post"].includes(field.name),
    );
  }

  private leaf(type) {
    const names = this.fieldsOf(type, true).map(({ name }) => name);
    return `"${this.random.pick([...names, ...names, "__typename"])}"`;
  }

  private items(type, depth) {
    return this.random.times(1, 2, () => this.slot(type, depth)).join(", ");
  }

  private slot(type, depth) {
    const item = () => this.item(type, depth);
    if (this.random.chance(0.65)) return item();
    return this.choose({
      "cond && item": () => `${this.condition()} && ${item()}`,
      "one of two names": () => this.either(this.leaf(type), this.leaf(type)),
      "a spread that may be empty": () => `...${this.either(`[${item()}] as const`, "[]")}`,
      // To tsc a name in such a list is any string, which would hide that it makes a connection.
      "a filtered list": () =>
        `[${item().replace(/^"node"$/, '"cursor"')}].filter(() => ${this.condition()})`,
      "a group": () => `Q.on().select(${item()}).include(${this.condition()})`,
    });
  }

  private item(type, depth) {
    const branches = depth > 0 ? this.fieldsOf(type, false) : [];
    if (branches.length > 0 && this.random.chance(0.7)) {
      return this.branch(this.random.pick(branches), depth);
    }
    if (isAbstractType(type) && this.random.chance(0.6)) return this.fragment(type, depth);
    if (this.random.chance(0.6)) return this.leaf(type);
    const leaf = () => this.leaf(type);
    const key = `"k${this.names++}"`;
    return this.choose({
      "a union of names": () => `f(${this.either(leaf(), leaf())})`,
      "a union of aliases": () => `f(${leaf()}).as(${this.either(key, `"k${this.names++}"`)})`,
      "a required leaf": () => `f(${leaf()}).required()`,
      ".skip": () => `f(${leaf()}).skip(${this.condition()})`,
      "a leaf that gains .skip": () => this.grown(`f(${leaf()})`, () => ".skip(true)"),
      scalarFields:
        this.fieldsOf(type, true).length > 0 &&
        (() => `Q.scalarFields({ except: [${this.either(leaf(), leaf())}] })`),
    });
  }

  private fragment(type, depth) {
    const members = this.schema.getPossibleTypes(type);
    const member = this.random.pick(members);
    const on = () => `Q.on("${member.name}").select(${this.items(member, depth)})`;
    const names = members.map(({ name }) => `"${name}"`);
    return this.choose({
      "a fragment": on,
      "another fragment": on,
      ".only": () => `${on()}.only()`,
      "an .only that may be skipped": () => `${on()}.only().skip(${this.condition()})`,
      "an .only inside a fragment": () => `Q.on("${type.name}").select(${on()}.only())`,
      "a fragment that gains .skip": () => this.grown(on(), () => ".skip(true)"),
      "a union of types": () =>
        `Q.on(${this.either(names[0], names[1])}).select(${this.leaf(type)})`,
    });
  }

  private selection(type, depth) {
    const edge: any = type.getFields?.().edges && getNamedType(type.getFields().edges.type);
    const node = edge && getNamedType(edge.getFields().node.type);
    return node && !isLeafType(node) && this.random.chance(0.4)
      ? `.nodes(${this.items(node, depth - 1)})`
      : `.select(${this.items(type, edge || type.name.endsWith("Edge") ? depth - 0.4 : depth - 1)})`;
  }

  private branch(field, depth) {
    const type: any = getNamedType(field.type);
    const selection = () => this.selection(type, depth);
    const start = `f("${field.name}")`;
    if (this.random.chance(0.5)) return start + selection();
    // An alias would make a second list beside the first, of which tsc then sees only one side.
    const own =
      !["edges", "nodes", "node"].includes(field.name) && `${start}.as("k${this.names++}")`;
    return this.choose({
      "a skipped branch": () => `${start}${selection()}.skip(${this.condition()})`,
      "a required branch": () => `${start}.required()${selection()}`,
      "a branch that becomes required":
        own && (() => this.grown(own + selection(), () => ".required()")),
      "two selections": () => start + selection() + selection(),
      "a branch that grows": own && (() => this.grown(own + selection(), selection)),
      "one of two branches": own && (() => this.either(own + selection(), own + selection())),
      "a fragment that grows":
        own &&
        (() => {
          const more = () => `.select(${this.items(type, depth - 1)})`;
          return `${own}.select(${this.grown(`Q.on("${type.name}")${more()}`, more)})`;
        }),
      "a list of Items":
        own &&
        (() => {
          const items = this.items(type, depth - 1).replaceAll(".only()", "");
          const name = `v${this.names++}`;
          this.statements.push(`const ${name}: Item[] = [${items}];`);
          return `${own}.select(${name})`;
        }),
    });
  }
}
