/**
 * The texts of a union that are known. Inside a user's generic function, one that depends on a type parameter is
 * left out: `'a' | Check<T>` gives `'a'`, since a mapped type has properties only for known keys.
 *
 * Our own declarations are generic too, and would get that answer once and for all. So use this in a branch of a
 * conditional type, and hand it a parameter `Later = true`, which holds it back until that branch is looked at.
 */
export type Known<Texts, Later> = (
  Later extends true ? { table: { [Text in Texts & string]: Text } } : never
) extends {
  table: { [text: string]: infer Found } | object
}
  ? unknown extends Found
    ? never
    : Found
  : never

/**
 * The messages that are known, or `Otherwise`. Put it in `NoInfer`: to infer a call's type arguments the compiler
 * opens every other branch of a signature, and `Known` is slow to work out for a check that is still generic.
 */
export type KnownOr<Messages, Otherwise, Later = true> = [Messages] extends [never]
  ? Otherwise
  : [Known<Messages, Later>] extends [never]
    ? Otherwise
    : Known<Messages, Later>
