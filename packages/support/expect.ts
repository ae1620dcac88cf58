type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `expectType<Actual>().toBe<Expected>()` compiles only if the two are identical. */
export declare function expectType<Actual>(...value: [Actual] | []): {
  toBe<Expected>(this: Equal<Actual, Expected> extends true ? unknown : { butWas: Actual }): void;
};
