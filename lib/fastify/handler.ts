import { tracingChannel } from 'node:diagnostics_channel'
import type { FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify'
import { right } from 'fp-ts/lib/Either.js'
import type { Env } from '../dispatch/environment.js'
import type { Eventually } from '../dispatch/eventually.js'
import { isProvisional } from '../dispatch/mapping/available.js'
import type { ParsedRequest } from '../dispatch/request/parsed-request.js'
import type { Lookup } from '../dispatch/router-function-mapping.js'
import type { RawResponse } from '../http/message/message.js'
import { appWide } from './app-wide.js'
import { rawRequestOf } from './body/raw-request.js'
import { asError, raise } from './failures.js'
import { backlogOf } from './io/backlog.js'
import { FastifyConnection, type Endpoint } from './io/connection.js'
import { deferring } from './io/defer.js'
import { hasPreSerialization } from './io/pre-serialization.js'
import { send, type Sending } from './io/send.js'
import { closingOf } from './io/shutdown.js'
import type { StallWatch } from './io/stall-watch.js'
import { batched } from './io/write-batch.js'
import { responderFor, type HostContext } from './respond.js'
import { forwardedPrefixOf } from './routing/forwarded-prefix.js'
import type { HostRoute } from './routing/host-route.js'
import {
  findAmong,
  hostRouteOf,
  isNotFound,
  parseBelow,
  type MountedRouter,
} from './routing/mounted-router.js'
import { detour, type Steered } from './steering/detour.js'
import { assertNothingSkipped } from './steering/forwards.js'
import { routeAgain } from './steering/steer.js'
import { switchProtocols } from './upgrade/switch-protocols.js'

export interface HandlerOptions {
  readonly env: Env
  readonly context: HostContext | undefined
  readonly errors: 'router' | 'host'
  readonly forwardedPrefix: boolean
  readonly streamGrace: number
  readonly stalls: StallWatch
  readonly batchWrites: boolean
}

/** Hands an error to Fastify. */
type Fail = (reply: FastifyReply, error: Error) => void

const bySending: Fail = (reply, error) => void reply.send(error)

const byThrowing: Fail = (_reply, error) => {
  throw error
}

const contextFailure = (thrown: unknown): Error => asError(thrown, 'The context function failed.')

const finderFor = (mounted: MountedRouter, route: HostRoute): ((request: ParsedRequest) => Lookup) => {
  const expected = mounted.server.routes[route.orders[0] ?? -1]
  return expected === undefined || mounted.constraints.size > 1
    ? (request) => findAmong(mounted, request, route.constraintsKey)
    : mounted.server.mapping.expecting(expected)
}

export const handlersFor = (
  mounted: MountedRouter,
  { env, context, errors, forwardedPrefix, streamGrace, stalls, batchWrites }: HandlerOptions,
): ((route: HostRoute) => RouteHandlerMethod) => {
  const { fastify, mount } = mounted
  const closing = closingOf(fastify)
  const backlog = backlogOf(fastify)
  const write = batchWrites ? batched(send, backlog) : send
  const defer = appWide(fastify, 'defer', () => deferring(backlog))
  const respond = responderFor(mounted, env, context)
  const channel: { readonly hasSubscribers?: boolean; readonly start: unknown } =
    tracingChannel('fastify.request.handler')

  const prefixOf = (request: FastifyRequest, url: string): string =>
    forwardedPrefix ? forwardedPrefixOf(request) + mount.prefixOf(url) : mount.prefixOf(url)

  const deliver = (response: RawResponse | undefined, sending: Sending, fail: Fail): void => {
    const { reply, hasFailed } = sending.connection
    if (response === undefined) return
    if (response.status === 101) switchProtocols(response, sending, batchWrites)
    else if (hasFailed) fail(reply, raise(reply, response, sending))
    else write(reply, response, sending)
  }

  /** A rejection can only be the context's. */
  const deliverLater = (
    response: Promise<RawResponse | undefined>,
    sending: Sending,
    fail: Fail,
  ): Promise<void> =>
    response.then(
      (known) => deliver(known, sending, fail),
      (thrown) => fail(sending.connection.reply, contextFailure(thrown)),
    )

  const run = (
    parsed: ParsedRequest,
    found: Lookup,
    connection: FastifyConnection,
    fail: Fail,
  ): Eventually<void> => {
    const { reply } = connection
    let response: Eventually<RawResponse | undefined>
    try {
      response = respond(parsed, found, connection)
    } catch (thrown) {
      return fail(reply, contextFailure(thrown))
    }
    const sending = { connection, hasBody: parsed.raw.body !== undefined, streamGrace, raise }
    return response instanceof Promise
      ? deliverLater(response, sending, fail)
      : deliver(response, sending, fail)
  }

  /** A handler runs only in its own Fastify route. This is for a request that may have come in by another. */
  const runInOwnRoute = async (
    route: HostRoute,
    parsed: ParsedRequest,
    first: Lookup,
    connection: FastifyConnection,
    fail: Fail,
  ): Promise<void> => {
    const { reply } = connection
    const decided = (reply.request.raw as Steered)[detour]?.decided
    if (decided !== undefined)
      return decided.route === route
        ? run(parsed, right(decided.match), connection, fail)
        : reply.callNotFound()
    const found = await mounted.server.confirm(parsed, first, env, connection)
    if (found._tag === 'Left' || route.orders.includes(found.right.candidate.order))
      return run(parsed, found, connection, fail)
    if (!reply.sent) routeAgain(mounted, reply, found.right)
  }

  const endpointOf = (route: HostRoute): Endpoint => ({
    closing,
    leavesErrorsToHost: errors === 'host' || route.declared.errorHandler !== undefined,
    sendsValues: hasPreSerialization(fastify, route.final),
    checkForward: (method, order) =>
      assertNothingSkipped(hostRouteOf(mounted, method, order) ?? route, route, mounted.fallback),
  })

  return (route) => {
    // Made at the first request, when every route has been registered.
    let find: ((request: ParsedRequest) => Lookup) | undefined
    let endpoint: Endpoint | undefined

    const serve = (request: FastifyRequest, reply: FastifyReply, fail: Fail): Eventually<void> => {
      const { url } = request
      const parsed = parseBelow(mounted, rawRequestOf(request, mount.below(url), stalls))
      const found = (find ??= finderFor(mounted, route))(parsed)
      if (isNotFound(found)) return reply.callNotFound()
      const connection = new FastifyConnection(
        prefixOf(request, url),
        reply,
        (endpoint ??= endpointOf(route)),
      )
      return found._tag === 'Left' ||
        (route.orders.includes(found.right.candidate.order) && !isProvisional(found))
        ? run(parsed, found, connection, fail)
        : runInOwnRoute(route, parsed, found, connection, fail)
    }

    const serveOrSendError = (request: FastifyRequest, reply: FastifyReply): void => {
      try {
        void serve(request, reply, bySending)
      } catch (thrown) {
        reply.send(asError(thrown, 'The request could not be served.'))
      }
    }

    /** Tracers time a handler, and see it fail, by its promise. Nobody else pays for one. */
    const serveObserved = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
      await serve(request, reply, byThrowing)
      await reply
    }

    return function routefn(request, reply) {
      if (route.isWrapped || channel.hasSubscribers) return serveObserved(request, reply)
      if (request.body === undefined) return serveOrSendError(request, reply)
      return defer(serveOrSendError, request, reply)
    }
  }
}
