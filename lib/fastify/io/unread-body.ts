import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import type { Readable } from 'node:stream'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { RequestBody } from './request-body.js'

// A socket that is closed with unread data in it is reset, and its client may never see the refusal. So the
// rest of an upload is read and dropped for a while after the response.

const lingerMilliseconds = 2000

export const isStillComing = ({ raw, body }: FastifyRequest): boolean =>
  raw.complete === false && !(body instanceof RequestBody && body.hasArrived)

const drain = (request: Readable): void => {
  request.unpipe()
  request.removeAllListeners('readable').removeAllListeners('data').resume()
}

const lingerHttp1 = (request: IncomingMessage, response: ServerResponse): void => {
  // This runs before Node's own listener, which closes the socket of a connection's last response.
  response.prependListener('finish', () => {
    const connection = response.socket
    if (request.complete || connection === null) return drain(request)
    const isLast = !response.shouldKeepAlive
    if (isLast) connection.destroySoon = () => connection.end()
    drain(request)
    setTimeout(() => (request.complete && !isLast) || connection.destroy(), lingerMilliseconds).unref()
  })
}

/** The response's own 'finish' waits for the client to stop sending, so this listens to the stream's. */
const lingerHttp2 = (request: Http2ServerRequest): void => {
  const { stream } = request
  stream.once('finish', () => {
    drain(request)
    const timer = setTimeout(() => stream.close(), lingerMilliseconds).unref()
    stream.once('close', () => clearTimeout(timer))
  })
}

export const dropUnreadBody = ({ request: { raw }, raw: response }: FastifyReply): void =>
  // Fastify's types give a plugin that takes either protocol the classes of HTTP/1.
  raw.httpVersionMajor === 2 ? lingerHttp2(raw as unknown as Http2ServerRequest) : lingerHttp1(raw, response)
