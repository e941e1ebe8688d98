import { left, type Either } from 'fp-ts/lib/Either.js'
import { isResponse, type ServerResponse } from '../http/message/response.js'
import type { Callback } from '../router/definition.js'
import type { Env } from './environment.js'
import type { Eventually } from './eventually.js'
import type { Answer, Context, Exit, Rendering } from './pipeline.js'

// Users' functions may return values, promises, Eithers, tasks and readers, and may throw. Here they become Kleisli arrows.

export const noAdvice: readonly never[] = []

/** Where a response renders that is made in this environment, with no interceptor further in. */
export const renderingIn = (env: Env): Rendering => ({ env, advice: noAdvice })

export const answer = (response: ServerResponse, { env, advice }: Rendering, isEncoded = true): Answer => ({
  response,
  isEncoded,
  env,
  advice,
})

export const refusal = (response: ServerResponse, { env, advice }: Rendering): Either<Exit, never> =>
  left({ _tag: 'Refusal', response, isEncoded: true, env, advice })

export const exception = (thrown: unknown, { env, advice }: Rendering): Either<Exit, never> =>
  left({ _tag: 'Exception', thrown, env, advice })

export const domainError = (error: unknown, { env, advice }: Rendering): Either<Exit, never> =>
  left({ _tag: 'DomainError', error, env, advice })

/** A user's function, callable. Its parameters were checked against the spec from which the values are made. */
export const untyped = (callback: Callback): ((...values: unknown[]) => unknown) =>
  callback as (...values: unknown[]) => unknown

/** For a function that has to answer. `who` names it in the log. */
export const requireResponse = (value: unknown, who: string): ServerResponse => {
  if (isResponse(value)) return value
  throw new TypeError(`${who} gave ${typeof value}, not a response. Return one, such as ok(body).`)
}

/** Says what the value of a user's function means. It may throw. */
type Interpret<In, A> = (value: unknown, rendering: Rendering, input: In) => Either<Exit, A>

interface Returned {
  readonly _tag?: unknown
  readonly then?: unknown
  readonly left?: unknown
  readonly right?: unknown
}

/**
 * Makes a Kleisli arrow of a user's function: it runs readers and tasks, awaits promises and opens an `Either`.
 * A `Left` that holds a response counts as that response. A function that answers in place of a result from
 * further in is given that result as `replaced`, and its answer renders as that one would have. `isData`
 * exempts a value that only looks like an `Either`.
 */
export const lift = <In, A>(
  run: (input: In, env: Env) => unknown,
  interpret: Interpret<In, A>,
  isData?: (value: unknown, input: In) => boolean,
): ((input: In, context: Context, replaced?: Rendering) => Eventually<Either<Exit, A>>) => {
  const settle = (given: unknown, input: In, env: Env, rendering: Rendering): Eventually<Either<Exit, A>> => {
    try {
      let value = given
      while (typeof value === 'function' && !('then' in value)) value = value(env)
      const returned = value as Returned | null | undefined
      const tag = returned?._tag
      if (tag !== undefined && isData?.(value, input)) return interpret(value, rendering, input)
      if (tag === 'Right') return interpret(returned?.right, rendering, input)
      if (tag === 'Left') {
        const error = returned?.left
        return isResponse(error) ? interpret(error, rendering, input) : domainError(error, rendering)
      }
      if (tag === 'ServerResponse' || typeof returned?.then !== 'function')
        return interpret(value, rendering, input)
      return settleLater(value, input, env, rendering)
    } catch (thrown) {
      return exception(thrown, rendering)
    }
  }
  const settleLater = (
    promised: unknown,
    input: In,
    env: Env,
    rendering: Rendering,
  ): Promise<Either<Exit, A>> =>
    Promise.resolve(promised).then(
      (inner) => settle(inner, input, env, rendering),
      (thrown) => exception(thrown, rendering),
    )
  return (input, { env }, replaced) => {
    const rendering = replaced ?? renderingIn(env)
    try {
      return settle(run(input, env), input, env, rendering)
    } catch (thrown) {
      return exception(thrown, rendering)
    }
  }
}
