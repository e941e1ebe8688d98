import { setImmediate } from 'node:timers'
import type { FastifyReply, FastifyRequest } from 'fastify'

type Serve = (request: FastifyRequest, reply: FastifyReply) => void

/**
 * Puts off a request with a body until Node has parsed what came with its head, so that a small body is read with no
 * event or promise. That takes one tick. Among several clients it waits for the end of the event loop's turn, whose
 * requests then run back to back.
 */
export const deferring = (): ((serve: Serve, request: FastifyRequest, reply: FastifyReply) => void) => {
  let lastSocket: unknown
  return (serve, request, reply) => {
    const { socket } = request.raw
    if (socket === lastSocket) process.nextTick(serve, request, reply)
    else setImmediate(serve, request, reply)
    lastSocket = socket
  }
}
