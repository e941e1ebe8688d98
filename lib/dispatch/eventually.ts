/** A value, or a promise of it. The pipeline stays synchronous until a step really is not. */
export type Eventually<A> = A | Promise<A>

/** Only our own steps make these promises, so they are always native ones. */
export const andThen = <A, B>(value: Eventually<A>, next: (value: A) => Eventually<B>): Eventually<B> =>
  value instanceof Promise ? value.then(next) : next(value)

/**
 * `promise.then((known) => next(known, b, c))`. A function that wrote that closure itself would allocate room for
 * `b` and `c` on every call, even on those that stay synchronous.
 */
export const thenWith = <A, B, C, Result>(
  promise: Promise<A>,
  next: (known: A, b: B, c: C) => Eventually<Result>,
  b: B,
  c: C,
): Promise<Result> => promise.then((known) => next(known, b, c))

/** `try` and `catch` for work that may throw or reject. */
export const orRescue = <A>(
  work: () => Eventually<A>,
  rescue: (thrown: unknown) => Eventually<A>,
): Eventually<A> => {
  try {
    const value = work()
    return value instanceof Promise ? value.catch(rescue) : value
  } catch (thrown) {
    return rescue(thrown)
  }
}
