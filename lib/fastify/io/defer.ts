import { setImmediate } from 'node:timers'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { holdOpen, type SocketHold } from './half-close.js'
import { RequestBody } from './request-body.js'

type Serve = (request: FastifyRequest, reply: FastifyReply) => void
type Defer = (serve: Serve, request: FastifyRequest, reply: FastifyReply) => void

/**
 * Puts off a request with a body until the end of the event loop's turn. By then a small body has arrived whole, and is
 * read with no event or promise, and the turn's requests run back to back. A lone client has no others to wait for,
 * so it is served a tick later, if its body is all there and no request before it still waits.
 */
export const deferring = (): Defer => {
  let lastSocket: unknown
  let waiting = 0

  const resume = (serve: Serve, request: FastifyRequest, reply: FastifyReply, hold?: SocketHold): void => {
    waiting--
    hold?.release()
    serve(request, reply)
  }

  const atEndOfTurn: Defer = (serve, request, reply) => {
    waiting++
    setImmediate(resume, serve, request, reply, holdOpen(request.raw))
  }

  // Node runs its ticks after each chunk that it parses, so this may be in the middle of a body.
  const nowIfWhole: Defer = (serve, request, reply) => {
    const { body } = request
    if (waiting === 0 && body instanceof RequestBody && body.checkArrival()) serve(request, reply)
    else atEndOfTurn(serve, request, reply)
  }

  return (serve, request, reply) => {
    const { socket } = request.raw
    if (socket === lastSocket) process.nextTick(nowIfWhole, serve, request, reply)
    else atEndOfTurn(serve, request, reply)
    lastSocket = socket
  }
}
