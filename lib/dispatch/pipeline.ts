import type { Either } from 'fp-ts/lib/Either.js'
import type { Reader } from 'fp-ts/lib/Reader.js'
import type { RawResponse } from '../http/message/message.js'
import type { ServerResponse } from '../http/message/response.js'
import type { Env } from './environment.js'
import { thenWith, type Eventually } from './eventually.js'
import type { Incoming } from './request/incoming.js'

/** A `ReaderTaskEither` that stays synchronous until a step really is not. What is thrown is an `Exit` too. */
export type Pipeline<A> = Reader<Context, Eventually<Either<Exit, A>>>
export type Handler = (incoming: Incoming) => Pipeline<Answer>
export type Middleware = (next: Handler) => Handler

/** `(value: A) => Pipeline<B>`, uncurried, so that a handler's steps run without making a closure each. */
export type Kleisli<A, B> = (value: A, context: Context) => Eventually<Either<Exit, B>>

/** Flows inward. `readAdvice` holds the `read` hooks, outermost first. */
export interface Context {
  readonly env: Env
  readonly readAdvice: readonly ((body: unknown) => Eventually<Either<Exit, unknown>>)[]
}

/** Flows outward: the environment that a response renders in, and the `rendered` hooks, innermost first. */
export interface Rendering {
  readonly env: Env
  readonly advice: readonly ((response: RawResponse) => unknown)[]
}

/** `isEncoded` tells whether the codec of the response's status has been applied to its body. */
export interface Answer extends Rendering {
  readonly response: ServerResponse
  readonly isEncoded: boolean
}

/** Why the handler's answer is missing. No `after` hook sees these; `recover` and `rescue` take the last two. */
export type Exit =
  | (Answer & { readonly _tag: 'Refusal' })
  | (Rendering & { readonly _tag: 'DomainError'; readonly error: unknown })
  | (Rendering & { readonly _tag: 'Exception'; readonly thrown: unknown })

/** Runs `first`, and goes on from its result, whichever side that is. */
export const fold =
  <A, B, C>(
    first: Kleisli<A, B>,
    next: (result: Either<Exit, B>, context: Context, value: A) => Eventually<Either<Exit, C>>,
  ): Kleisli<A, C> =>
  (value, context) => {
    const result = first(value, context)
    return result instanceof Promise ? thenWith(result, next, context, value) : next(result, context, value)
  }

const goOn = <B, C>(
  result: Either<Exit, B>,
  second: Kleisli<B, C>,
  context: Context,
): Eventually<Either<Exit, C>> => (result._tag === 'Left' ? result : second(result.right, context))

/** Kleisli composition, `first >=> second`. Its identity is fp-ts's `right`. */
export const compose =
  <A, B, C>(first: Kleisli<A, B>, second: Kleisli<B, C>): Kleisli<A, C> =>
  (value, context) => {
    const result = first(value, context)
    return result instanceof Promise
      ? thenWith(result, goOn<B, C>, second, context)
      : goOn(result, second, context)
  }

/** The arrow behind each handler that was made of one, so that layers call each other with no currying between. */
const arrows = new WeakMap<Handler, Kleisli<Incoming, Answer>>()

export const toHandler = (arrow: Kleisli<Incoming, Answer>): Handler => {
  const handler: Handler = (incoming) => (context) => arrow(incoming, context)
  arrows.set(handler, arrow)
  return handler
}

export const fromHandler = (handler: Handler): Kleisli<Incoming, Answer> =>
  arrows.get(handler) ?? ((incoming, context) => handler(incoming)(context))

/** The first is outermost. */
export const chain =
  (...middleware: readonly Middleware[]): Middleware =>
  (handler) =>
    middleware.reduceRight((next, wrap) => wrap(next), handler)
