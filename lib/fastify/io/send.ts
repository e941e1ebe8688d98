import type { FastifyReply } from 'fastify'
import { fallbackOf } from '../../dispatch/render/streams.js'
import { mergeVary } from '../../http/headers/headers.js'
import { isStream, type RawResponse, type ResponseHeaders } from '../../http/message/message.js'
import { isOvertaken, type FastifyConnection } from './connection.js'
import { cut, Outflow } from './outflow.js'
import { asValue } from './pre-serialization.js'
import { dropUnreadBody, isStillComing } from './unread-body.js'

export interface Sending {
  readonly connection: FastifyConnection
  readonly hasBody: boolean
  readonly streamGrace: number
  /** The error to give Fastify for a stream that fails at once. Without it, the 500 is just sent. */
  readonly raise?: (reply: FastifyReply, response: RawResponse, sending: Sending) => Error
}

/** HTTP/2 forbids these, and for a stream Node would throw where nothing can catch it. */
const connectionHeaders = ['connection', 'keep-alive', 'proxy-connection', 'transfer-encoding', 'upgrade']

export const setHeaders = (reply: FastifyReply, headers: ResponseHeaders): void => {
  const isHttp2 = reply.request.raw.httpVersionMajor === 2
  for (const name in headers) {
    if (isHttp2 && connectionHeaders.includes(name)) continue
    const value = headers[name]
    if (name === 'content-type' && typeof value === 'string') {
      reply.type(value)
      continue
    }
    const hostVary = name === 'vary' ? reply.getHeader(name) : undefined
    if (hostVary !== undefined) reply.header(name, mergeVary(String(hostVary), String(value)))
    else reply.header(name, typeof value === 'string' ? value : [...(value ?? [])])
  }
}

/** Everything goes through `reply.send`, so that the host's hooks and headers apply. */
const write = (reply: FastifyReply, response: RawResponse, sending: Sending, payload: unknown): void => {
  if (isOvertaken(reply)) return
  sending.connection.isAnswered = true
  if (reply.raw.statusCode !== response.status) reply.code(response.status)
  setHeaders(reply, response.headers)
  if (sending.hasBody && isStillComing(reply.request)) dropUnreadBody(reply)
  reply.send(payload)
}

/** Headers go out with the first chunk in any case. Until it comes, a failure can still be a proper 500. */
const sendStream = async (
  reply: FastifyReply,
  response: RawResponse,
  body: AsyncIterable<Uint8Array>,
  sending: Sending,
): Promise<void> => {
  const outflow = new Outflow(body, reply)
  outflow.cutOnShutdown(sending.connection, sending.streamGrace, 'content-length' in response.headers)
  if (await outflow.start()) return write(reply, response, sending, outflow)
  const fallback = await fallbackOf(body)
  if (fallback === undefined) cut(reply)
  else if (sending.raise && sending.connection.hasFailed) reply.send(sending.raise(reply, fallback, sending))
  else send(reply, fallback, sending)
}

const abandon = (reply: FastifyReply, thrown: unknown): void => {
  reply.log.error({ err: thrown }, 'The response could not be written')
  cut(reply)
}

const startStream: (...inputs: Parameters<typeof sendStream>) => void = (reply, response, body, sending) =>
  void sendStream(reply, response, body, sending).catch((thrown) => abandon(reply, thrown))

/** It never throws, as it may be called where nothing would catch. */
export const send = (reply: FastifyReply, response: RawResponse, sending: Sending): void => {
  const { body } = response
  try {
    if (typeof body === 'string' || !isStream(body))
      write(
        reply,
        response,
        sending,
        body.length === 0 ? undefined : sending.connection.sendsValues ? asValue(response) : body,
      )
    else startStream(reply, response, body, sending)
  } catch (thrown) {
    abandon(reply, thrown)
  }
}
