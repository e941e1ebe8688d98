import type {
  FastifyInstance,
  FastifyPluginAsync,
  FastifyReply,
  FastifyRequest,
  RawServerBase,
} from 'fastify'
import type { Env } from '../dispatch/environment.js'
import type { DispatcherOptions } from '../dispatch/hosts/settings.js'
import type { Unmet, WrongTypes } from '../router/checks/needs.js'
import type { AnyRouter, EnvOf, RouterFunction, Unless } from '../router/router-function.js'
import type {
  EnvOption,
  Naming,
  Ready,
  ReadyAlone,
  SelfSufficient,
  Servable,
} from '../router/checks/servable.js'
import { install, type Installation } from './install.js'
import { withDetours } from './steering/detour.js'
import { flatten, keepingState } from '../members.js'

/** What `toPlugin` takes beside the options of every host. */
export interface PluginOptions<Context = unknown> extends DispatcherOptions {
  /** Supplies part of the environment for each request that a route takes. What it throws, the host answers. */
  readonly context?: (request: FastifyRequest, reply: FastifyReply) => Context
  /** Who answers what nothing rescues: the router, with a 500 that shows nothing, or Fastify's error handler. */
  readonly errors?: 'router' | 'host'
  /** Whether `X-Forwarded-Prefix`, from a proxy that `trustProxy` admits, goes before redirects and links. */
  readonly forwardedPrefix?: boolean
  /** How many milliseconds `app.close()` waits for a stream that is endless or stuck. The default is 1,000. */
  readonly streamGrace?: number
  /** How many milliseconds a body may be silent before it gets a 408. The default is 30,000; 0 is for ever. */
  readonly bodyTimeout?: number
  /** Whether responses that are ready close together are written in one go. The default is true. */
  readonly batchWrites?: boolean
}

type Plugin = FastifyPluginAsync<Record<never, never>, RawServerBase>

/**
 * The compiler checks the options once before it has looked at `context`, when `Context` is still `never`. `Keys`
 * tells that pass from a call with no `context`, so that it does not ask `env` for what `context` is about to supply.
 */
type FromEnv<R, Context, Keys> = [Context] extends [never]
  ? 'context' extends Keys
    ? unknown
    : R
  : [WrongTypes<Awaited<Context>, R>] extends [never]
    ? Unmet<R, Awaited<Context>>
    : unknown

/** What `context` returns must fit whatever the routes need under the same names. */
type Fitting<R, Context> = Unless<
  `context gives '${WrongTypes<Awaited<Context>, R>}' a type that the routes cannot use.`,
  Context
>

/**
 * Serves a router as an encapsulated Fastify plugin.
 *
 * @example
 * await fastify.register(toPlugin(app, { env: { db }, context: (request) => ({ log: request.log }) }))
 */
export function toPlugin<Self extends AnyRouter>(this: ReadyAlone<Self>, router: SelfSufficient<Self>): Plugin
export function toPlugin<
  Self extends AnyRouter,
  Keys extends keyof PluginOptions | 'env',
  Context = never,
  Given = unknown,
>(
  this: Ready<Self, FromEnv<EnvOf<Self>, Context, Keys>, Given, Keys>,
  router: Servable<Self>,
  options: PluginOptions<Fitting<NoInfer<EnvOf<Self>>, Context>> &
    EnvOption<NoInfer<FromEnv<EnvOf<Self>, Context, Keys>>, Given> &
    Naming<Keys>,
): Plugin
export function toPlugin(router: unknown, given: PluginOptions & { readonly env?: Env } = {}): unknown {
  const options = flatten(given)
  const { context, errors = 'router', streamGrace = 1000, bodyTimeout = 30_000, batchWrites = true } = options
  checkDuration('streamGrace', streamGrace)
  checkDuration('bodyTimeout', bodyTimeout)
  if (errors !== 'router' && errors !== 'host')
    throw new TypeError(`Invalid errors ${JSON.stringify(errors)}: give 'router' or 'host'.`)
  const env = keepingState(options.env ?? {})
  const installation: Installation = {
    ...options,
    env,
    context,
    errors,
    forwardedPrefix: options.forwardedPrefix === true,
    streamGrace,
    bodyTimeout,
    batchWrites,
  }
  return function routefn(fastify: FastifyInstance): Promise<void> {
    return withDetours(fastify, (scope) => install(scope, (router as RouterFunction).routes, installation))
  }
}

const checkDuration = (name: string, milliseconds: number): void => {
  // Timers fire at once for anything outside this range.
  if (!(milliseconds >= 0 && milliseconds < 2 ** 31))
    throw new RangeError(`Invalid ${name} ${milliseconds}: give milliseconds, from 0 and below 2^31.`)
}
