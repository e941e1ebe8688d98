import type { ReaderTaskEither } from 'fp-ts/lib/ReaderTaskEither.js'
import { parseTemplate } from '../../path/template/template.js'
import { checkSpec } from '../checks/check-spec.js'
import type { ImpossibleErrors } from '../checks/error-faults.js'
import type { IntAdvice } from '../checks/misfit.js'
import type { Unchecked } from '../checks/spec-faults.js'
import type { Conditions } from './conditions.js'
import type {
  AllowedBodies,
  Answers,
  BodiesOnly,
  BodyFaults,
  Guided,
  HeaderAndErrorFaults,
} from './declared.js'
import type { Callback } from '../definition.js'
import type { Endpoint, ValidSpec, ValidTemplate } from './endpoint.js'
import type { HandlerArguments, Inputs } from './inputs.js'
import type { Invalid } from '../combinators/invalid.js'
import type { Inherited } from '../checks/needs.js'
import type { Errors, Needs, Value } from './outcome.js'
import { fromRoutes } from '../router-function.js'
import type { Built, Leading, RouterFunction, Signature } from '../router-function.js'
import { freezeSpec, withOptionalSpec } from './spec.js'
import type { RouteSpec } from './spec.js'

/** The arrow that every shape of handler is lifted to. */
export type HandlerFunction<In, R, E, A> = (request: In) => ReaderTaskEither<R, E, A>

type Handler<Path extends string, Spec, R, Outcome> = ((
  request: HandlerArguments<Path, Spec>['request'],
  env: R,
) => AllowedBodies<Outcome, Spec>) &
  Guided<Outcome, Spec>

/** These mistakes are ones that a reader would not guess from the types, so their messages must not come after them. */
type NoHiddenFault<Outcome, Spec> = keyof Spec & ('responses' | 'errors') extends never
  ? unknown
  : Leading<
      | Extract<BodyFaults<Outcome, Spec>, `${string}${IntAdvice}.`>
      | (Spec extends BodiesOnly
          ? never
          : HeaderAndErrorFaults<Outcome, Spec> | ImpossibleErrors<Outcome, Spec>)
    >

/** A router of one route. The conditional type makes the compiler show the router, and not this name. */
type Route<Method extends string, Path extends string, Spec, R, Outcome> = Method extends unknown
  ? RouterFunction<
      Signature<
        Method,
        Path,
        Inputs<Spec>,
        Answers<Spec, Value<Outcome>> | Invalid<Spec>,
        Errors<Outcome>,
        Conditions<Spec>
      >,
      R & Needs<Outcome> & Inherited<Spec>
    >
  : never

/**
 * What `get`, `post` and the other methods' functions are. They take a path template, a {@link RouteSpec} that may be
 * left out, and a handler. Each call gives a router of one route.
 */
export interface RouteBuilder<Method extends string> {
  // The two signatures differ in length, so the compiler reports on one, with no list of overloads.
  // They have no documentation of their own, since a hover would show that in place of each method's.
  <Path extends string, Outcome, R = unknown>(
    path: ValidTemplate<Path>,
    handler: Handler<Path, {}, R, Outcome>,
  ): Route<Method, Path, {}, R, Outcome>
  <Path extends string, const Spec extends Unchecked<RouteSpec>, Outcome, R = unknown>(
    this: NoHiddenFault<Outcome, Spec>,
    path: ValidTemplate<Path>,
    spec: ValidSpec<Path, Spec>,
    handler: Handler<Path, Spec, R, Outcome>,
  ): Route<Method, Path, Spec, R, Outcome>
}

const define = (method: string, path: string, ...given: unknown[]): Built => {
  const [spec, handler] = withOptionalSpec<RouteSpec, Callback>(given)
  const template = parseTemplate(path)
  checkSpec(method, template, spec)
  if (typeof handler !== 'function') throw new Error(`Invalid route ${method} ${path}: it has no handler.`)
  const layers = Object.freeze([])
  const origin = freezeSpec(spec)
  return fromRoutes([
    Object.freeze({ method: method.toUpperCase(), template, spec: origin, origin, handler, layers }),
  ])
}

const builder = <Method extends string>(method: Method): RouteBuilder<Method> =>
  // The signatures have checked the arguments, and `define` needs nothing of what they infer.
  ((path: string, ...given: unknown[]) => define(method, path, ...given)) as never

/**
 * A `GET` route, which also serves `HEAD`.
 *
 * @example
 * get('/notes/{id}', { params: { id: t.Int } }, ({ params }) => ok({ id: params.id }))
 */
export const get: RouteBuilder<'GET'> = /* @__PURE__ */ builder('GET')
/**
 * A `POST` route.
 *
 * @example post('/notes', { body: Draft }, ({ body }) => created(body))
 */
export const post: RouteBuilder<'POST'> = /* @__PURE__ */ builder('POST')
/**
 * A `PUT` route.
 *
 * @example put('/notes/{id}', { body: Draft }, ({ body }) => ok(body))
 */
export const put: RouteBuilder<'PUT'> = /* @__PURE__ */ builder('PUT')
/**
 * A `PATCH` route.
 *
 * @example patch('/notes/{id}', { body: t.partial({ text: t.string }) }, ({ body }) => ok(body))
 */
export const patch: RouteBuilder<'PATCH'> = /* @__PURE__ */ builder('PATCH')
/**
 * A `DELETE` route.
 *
 * @example del('/notes/{id}', () => noContent())
 */
export const del: RouteBuilder<'DELETE'> = /* @__PURE__ */ builder('DELETE')
/**
 * A `HEAD` route, for when the answer that a `GET` route gives to `HEAD` will not do.
 *
 * @example head('/notes/{id}', () => status(200))
 */
export const head: RouteBuilder<'HEAD'> = /* @__PURE__ */ builder('HEAD')
/**
 * An `OPTIONS` route.
 *
 * @example options('/notes', () => pipe(noContent(), withHeaders({ allow: 'GET' })))
 */
export const options: RouteBuilder<'OPTIONS'> = /* @__PURE__ */ builder('OPTIONS')

/**
 * A route for any one method, or for all of them with `'*'`.
 *
 * @example
 * route('*', '/echo', ({ method }) => ok({ method }))
 */
export function route<Method extends string, Path extends string, Outcome, R = unknown>(
  method: Method,
  path: ValidTemplate<Path>,
  handler: Handler<Path, {}, R, Outcome>,
): Route<Uppercase<Method>, Path, {}, R, Outcome>
export function route<
  Method extends string,
  Path extends string,
  const Spec extends Unchecked<RouteSpec>,
  Outcome,
  R = unknown,
>(
  this: NoHiddenFault<Outcome, Spec>,
  method: Method,
  path: ValidTemplate<Path>,
  spec: ValidSpec<Path, Spec>,
  handler: Handler<Path, Spec, R, Outcome>,
): Route<Uppercase<Method>, Path, Spec, R, Outcome>
export function route(method: string, path: string, ...given: unknown[]): unknown {
  return define(method, path, ...given)
}

/**
 * Gives an endpoint its handler.
 *
 * @example
 * handle(readNote, ({ params }) => ok({ id: params.id, text: '' }))
 */
export function handle<Method extends string, Path extends string, Spec, Outcome, R = unknown>(
  this: NoHiddenFault<Outcome, Spec>,
  contract: Endpoint<Method, Path, Spec>,
  handler: Handler<Path, Spec, R, Outcome>,
): Route<Method, Path, Spec, R, Outcome>
export function handle({ method, path, spec }: Omit<Endpoint, '_routes'>, handler: Callback): unknown {
  const { routes } = define(method, path, spec, handler)
  return fromRoutes(routes.map((each) => Object.freeze({ ...each, origin: spec })))
}
