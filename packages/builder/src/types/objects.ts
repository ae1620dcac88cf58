import type { Flatten } from "@querent/response";

import type { Entry, Present } from "./entries";
import type { FieldValue, MergedValue } from "./result";
import type { FieldsOf, SchemaTypes } from "./schema";
import type { At, IsLiteral, IsNever } from "./tools";

/** An object of the type `Owner`, with these entries. */
export type ObjectOf<S extends SchemaTypes, Owner, All, Form, Names = At<All, "key">> =
  false extends IsLiteral<Names>
    ? WithPatterns<S, All, Form>
    : IsNever<At<All, "absent">> extends true
      ? Described<Source<S, Owner>, Names & string, S, All, Form>
      : Flatten<
          Described<Source<S, Owner>, PresentKeys<All>, S, All, Form> &
            Partial<
              Described<Source<S, Owner>, Exclude<Names, PresentKeys<All>> & string, S, All, Form>
            >
        >;

/** The schema's own properties, and any alias. */
type Source<S extends SchemaTypes, Owner> = FieldsOf<S, Owner> & Record<string, unknown>;

/**
 * Properties with the doc comments of `Fields`. tsc keeps those only for keys that extend `keyof Fields`
 * and are not renamed, and only if the value mentions `Fields`. The outer tuple makes a hover show the
 * properties, and not this alias.
 */
type Described<Fields, Names extends keyof Fields, S extends SchemaTypes, All, Form> = [
  { [K in Names]: [Property<S, All, Form, K>, Fields][0] },
][0];

type Property<S extends SchemaTypes, All, Form, Key> = Key extends unknown
  ? Values<S, All, Form>[Key & string]
  : never;

/** Entries with one key merge, since tsc hands the property a union of them. */
type Values<S extends SchemaTypes, All, Form> =
  IsNever<At<All, "absent">> extends true
    ? { [E in Extract<All, Entry> as E["key"]]: FieldValue<S, E["definition"], E["items"], Form> }
    : { [E in Extract<All, Entry> as E["key"]]: MergedValue<S, E, Form> };

/** In a union of keys, a pattern such as `string` would swallow the others. So these go without comments. */
type WithPatterns<S extends SchemaTypes, All, Form> =
  IsNever<At<All, "absent">> extends true
    ? Values<S, All, Form>
    : Flatten<RequiredPart<S, All, Form> & OptionalPart<S, All, Form>>;

type PresentKeys<All> = At<Present<All>, "key"> & string;

type RequiredPart<S extends SchemaTypes, All, Form> = {
  [K in PresentKeys<All>]: MergedValue<S, Extract<All, Entry<K>>, Form>;
};

type OptionalPart<S extends SchemaTypes, All, Form> = {
  [E in Extract<All, Entry> as Exclude<E["key"], PresentKeys<All>>]?: MergedValue<S, E, Form>;
};
