import type { KnownOr } from './checks/known.js'
import type { Layer, RouteDefinition } from './definition.js'
import { printRoutes } from './print.js'

/** What the compiler knows of one route. A router's `Routes` is a union of these. */
export interface Signature<
  out Method extends string = string,
  out Path extends string = string,
  out Inputs = unknown,
  out Responses = unknown,
  out Errors = unknown,
  out Conditions = unknown,
> {
  readonly method: Method
  readonly path: Path
  readonly inputs: Inputs
  readonly responses: Responses
  readonly errors: Errors
  readonly conditions: Conditions
}

/** Routes as frozen data. `R` is what they need from their environment; `String(router)` prints them. */
export interface RouterFunction<out Routes = Signature, in R = never> {
  readonly routes: readonly RouteDefinition[]
  toString(): string
  /** For the compiler only. */
  readonly _routes: Routes
  /** For the compiler only. */
  readonly _needs: (env: R) => void
}

/** Any router, or a union of them, such as `dev ? withDocs : app`. */
export type AnyRouter = RouterFunction<unknown, never>

/**
 * What a router needs, or all that a union of them needs. The box fits `object` at once. Without it, the compiler
 * checks each member against the intersection of them all, in a time that grows with the cube of their number.
 */
export type EnvOf<Self> =
  Boxed<Self['_needs' & keyof Self]> extends { needs: (env: infer R) => void } | object ? R : never

/** The condition makes `EnvOf` wait until `Needs` is known. */
type Boxed<Needs> = [Needs] extends [unknown] ? { needs: Needs } : never

export type RoutesIn<Self> = Self['_routes' & keyof Self]

/**
 * The parameter of a `pipe` step. The compiler infers `Seen` from the pipe, with `Self` erased, so the step can
 * report a mistake on its own argument, in one line, and not deep inside a comparison of two function types.
 * A step that was made outside a pipe has seen nothing, and reports `Message` when it is applied.
 */
export type Piped<Self extends AnyRouter, Seen, Message = never> = unknown extends Self['_needs']
  ? '_needs' extends keyof Seen
    ? AnyRouter
    : Seen
  : unknown extends Seen
    ? Unless<Message, Self>
    : Self

/**
 * `Value` when there is no message; otherwise the message, which the compiler then shows. In a generic function,
 * a message that depends on a type parameter is no reason to refuse.
 */
export type Unless<Message, Value = unknown> = [Message] extends [never]
  ? Value
  : NoInfer<KnownOr<Message, Value>>

/**
 * For a `this` parameter. The compiler prints an argument's type before the message, and that of a router can
 * fill the line; the type of `this` is `void`.
 */
export type Leading<Message> = NoInfer<Unless<Message>>

/** A router that fits any signature: the combinator that builds it states the real one. */
export type Built = RouterFunction<never, unknown>

export const fromRoutes = (routes: readonly RouteDefinition[]): Built =>
  // The fields that are for the compiler only have no run-time value.
  Object.freeze({ routes: Object.freeze(routes), toString: () => printRoutes(routes) }) as Built

export const withLayer = (route: RouteDefinition, layer: Layer): RouteDefinition =>
  Object.freeze({ ...route, layers: Object.freeze([Object.freeze(layer), ...route.layers]) })

/** Puts layers, outermost first, around every route. */
export const wrap = (self: Pick<RouterFunction, 'routes'>, ...layers: readonly Layer[]): Built =>
  fromRoutes(self.routes.map((route) => layers.reduceRight(withLayer, route)))
