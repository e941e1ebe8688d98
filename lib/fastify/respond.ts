import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Env } from '../dispatch/environment.js'
import { andThen, type Eventually } from '../dispatch/eventually.js'
import { withSupplied } from '../dispatch/hosts/supplied.js'
import type { NearMiss } from '../dispatch/mapping/miss.js'
import { allowHeader } from '../dispatch/mapping/miss-response.js'
import type { ParsedRequest } from '../dispatch/request/parsed-request.js'
import type { Lookup } from '../dispatch/router-function-mapping.js'
import type { RawResponse } from '../http/message/message.js'
import type { FastifyConnection } from './io/connection.js'
import { nearMissIn, neighbourMethods, type MountedRouter } from './routing/mounted-router.js'

/** The plugin's `context` option. */
export type HostContext = (request: FastifyRequest, reply: FastifyReply) => unknown

/** Gives `undefined` if `context` has sent a reply itself. Only what `context` throws gets out of it. */
type Respond = (
  parsed: ParsedRequest,
  found: Lookup,
  connection: FastifyConnection,
) => Eventually<RawResponse | undefined>

/** `Allow` is about the path, whoever serves its other methods. */
const withNeighbours = (response: RawResponse, miss: NearMiss, others: readonly string[]): RawResponse => {
  const allow = allowHeader([...miss.near.map(({ method }) => method), ...others])
  return { ...response, headers: { ...response.headers, allow } }
}

const contextOf = (
  context: HostContext,
  request: FastifyRequest,
  reply: FastifyReply,
): Eventually<unknown> => {
  const added = context(request, reply)
  const isThenable = typeof (added as PromiseLike<unknown> | undefined)?.then === 'function'
  return isThenable ? Promise.resolve(added) : added
}

/** The core's `respond`, with what the host adds: its `context`, and its own routes' methods in a 405. */
export const responderFor = (mounted: MountedRouter, env: Env, context: HostContext | undefined): Respond => {
  const respondInContext = (
    parsed: ParsedRequest,
    found: Lookup,
    connection: FastifyConnection,
    supply: HostContext,
  ): Eventually<RawResponse | undefined> => {
    const { reply } = connection
    return andThen(contextOf(supply, reply.request, reply), (added) =>
      reply.sent ? undefined : mounted.server.respond(parsed, ...withSupplied(found, env, added), connection),
    )
  }

  const respondToMiss = (
    parsed: ParsedRequest,
    found: Lookup,
    connection: FastifyConnection,
  ): Eventually<RawResponse> => {
    const response = mounted.server.respond(parsed, found, env, connection)
    const miss = nearMissIn(found)
    if (miss?.obstacle !== 'Method') return response
    return andThen(response, (known) =>
      withNeighbours(known, miss, neighbourMethods(mounted, connection.reply.request.raw)),
    )
  }

  return (parsed, found, connection) => {
    if (found._tag === 'Left') return respondToMiss(parsed, found, connection)
    return context === undefined
      ? mounted.server.respond(parsed, found, env, connection)
      : respondInContext(parsed, found, connection, context)
  }
}
