import type { Either } from 'fp-ts/lib/Either.js'
import type { RawRequest, RawResponse } from '../http/message/message.js'
import type { RouteDefinition } from '../router/definition.js'
import type { Env } from './environment.js'
import { thenWith, type Eventually } from './eventually.js'
import { executionChains, type ExecutionChain } from './execution-chain.js'
import { checkRoute } from './hosts/check-routes.js'
import { warnOfIdleScopes } from './hosts/check-scopes.js'
import { settingsFrom, type DispatcherOptions } from './hosts/settings.js'
import { Lifetime, type Connection } from './lifetime.js'
import { noAdvice } from './lift.js'
import { firstAvailable, isProvisional } from './mapping/available.js'
import type { Answer, Exit, Rendering } from './pipeline.js'
import { finish } from './render/finish.js'
import type { Output } from './render/render.js'
import { renderResult } from './render/result.js'
import { unmapped, type Incoming } from './request/incoming.js'
import { ParsedRequest } from './request/parsed-request.js'
import { routerFunctionMapping, type Lookup, type RouterFunctionMapping } from './router-function-mapping.js'

// The stages of a request, in order:
//
//   find    RouterFunctionMapping picks the route.
//   run     HandlerFunctionAdapter calls its handler, inside its middleware.
//   render  The result becomes bytes, which the `rendered` hooks see.
//   finish  The `always` hooks see them, and they are fitted to the method and the status.

/** A router as hosts use it. Finding is apart from the rest, so that a host can leave a request to others. */
export interface Server {
  readonly routes: readonly RouteDefinition[]
  readonly mapping: RouterFunctionMapping
  /** For a host that must know the route before it runs: passes over those that are not `available`. */
  confirm(request: ParsedRequest, found: Lookup, env: Env, connection: Connection): Promise<Lookup>
  /** It never throws or rejects. */
  respond(request: ParsedRequest, found: Lookup, env: Env, connection: Connection): Eventually<RawResponse>
}

const incomingAt = (found: Lookup, hostEnv: Env, lifetime: Lifetime): Incoming => ({
  request: lifetime.request,
  mapped: found._tag === 'Right' ? found.right : unmapped,
  hostEnv,
  lifetime,
  timeout: undefined,
})

const run = (chain: ExecutionChain, incoming: Incoming): Eventually<RawResponse> => {
  const { mapped, lifetime, hostEnv } = incoming
  lifetime.begin(mapped.template || undefined, chain.isTimed)
  const result = chain.handle(incoming, { env: hostEnv, readAdvice: noAdvice })
  return result instanceof Promise
    ? thenWith(result, render, chain, incoming)
    : render(result, chain, incoming)
}

const render = (
  result: Either<Exit, Answer>,
  { output }: ExecutionChain,
  incoming: Incoming,
): Eventually<RawResponse> => {
  const raw = renderResult(result, incoming, output)
  const rendering = result._tag === 'Right' ? result.right : result.left
  return raw instanceof Promise
    ? finishLater(raw, rendering, incoming, output)
    : finish(raw, rendering, incoming, output)
}

const finishLater = async (
  raw: Promise<RawResponse>,
  rendering: Rendering,
  incoming: Incoming,
  output: Output,
): Promise<RawResponse> => finish(await raw, rendering, incoming, output)

const reportWhenOver = (
  lifetime: Lifetime,
  found: Lookup,
  onHandled: NonNullable<DispatcherOptions['onHandled']>,
): void => {
  lifetime.begin(found._tag === 'Right' ? found.right.template : undefined, true)
  lifetime.onEnd(async (completion) => onHandled(completion))
}

export const serverFor = (routes: readonly RouteDefinition[], options: DispatcherOptions): Server => {
  const settings = settingsFrom(options, routes)
  for (const route of routes) checkRoute(route, settings)
  warnOfIdleScopes(routes)
  const mapping = routerFunctionMapping(routes, settings)
  const chainFor = executionChains(routes, settings, forward)

  const confirm = (found: Lookup, env: Env, lifetime: Lifetime): Promise<Lookup> =>
    firstAvailable(found, incomingAt(found, env, lifetime), mapping)

  const serve = (found: Lookup, env: Env, lifetime: Lifetime): Eventually<RawResponse> => {
    if (isProvisional(found)) return thenWith(confirm(found, env, lifetime), serve, env, lifetime)
    if (lifetime.parent !== undefined && found._tag === 'Right')
      lifetime.connection.checkForward?.(lifetime.request.method, found.right.candidate.order)
    return run(chainFor(found), incomingAt(found, env, lifetime))
  }

  function forward(raw: RawRequest, { hostEnv, lifetime }: Incoming): Eventually<RawResponse> {
    const { forwards } = settings.limits
    if (lifetime.depth >= forwards)
      throw new Error(`More than ${forwards} forwards or includes are nested: look for a loop.`)
    const request = new ParsedRequest(raw)
    return serve(
      mapping.find(request),
      hostEnv,
      new Lifetime(request, lifetime.connection, settings, lifetime),
    )
  }

  return {
    routes,
    mapping,
    confirm: (request, found, env, connection) =>
      confirm(found, env, new Lifetime(request, connection, settings)),
    respond: (request, found, env, connection) => {
      const lifetime = new Lifetime(request, connection, settings)
      if (settings.onHandled !== undefined) reportWhenOver(lifetime, found, settings.onHandled)
      return serve(found, env, lifetime)
    },
  }
}
