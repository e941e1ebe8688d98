import { setImmediate } from 'node:timers'
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Backlog } from './backlog.js'
import { Crowd } from './crowd.js'
import { holdOpen, type SocketHold } from './half-close.js'
import { RequestBody } from './request-body.js'

type Serve = (request: FastifyRequest, reply: FastifyReply) => void
type Defer = (serve: Serve, request: FastifyRequest, reply: FastifyReply) => void

/**
 * Puts off a request with a body until the end of the event loop's turn. By then a small body has arrived whole, and is
 * read with no event or promise, and the turn's requests run back to back. Without a crowd, that gains nothing,
 * so a request is served a tick later, if its body is all there and no request before it still waits.
 */
export const deferring = (backlog: Backlog): Defer => {
  const crowd = new Crowd()
  let waiting = 0
  let awaitingTick = 0

  const resume = (serve: Serve, request: FastifyRequest, reply: FastifyReply, hold?: SocketHold): void => {
    waiting--
    backlog.size--
    hold?.release()
    serve(request, reply)
  }

  const atEndOfTurn: Defer = (serve, request, reply) => {
    waiting++
    backlog.size++
    setImmediate(resume, serve, request, reply, holdOpen(request.raw))
  }

  // Node runs its ticks after each chunk that it parses, so this may be in the middle of a body.
  const nowIfWhole: Defer = (serve, request, reply) => {
    awaitingTick--
    const { body } = request
    if (waiting === 0 && body instanceof RequestBody && body.checkArrival()) serve(request, reply)
    else atEndOfTurn(serve, request, reply)
  }

  return (serve, request, reply) => {
    if (crowd.includes(request.raw.socket) && awaitingTick === 0) return atEndOfTurn(serve, request, reply)
    awaitingTick++
    process.nextTick(nowIfWhole, serve, request, reply)
  }
}
