import type { Http2ServerRequest } from 'node:http2'
import type { FastifyRequest } from 'fastify'
import type { RawHeaders, RawRequest } from '../../http/message/message.js'
import { RequestBody } from '../io/request-body.js'
import type { StallWatch } from '../io/stall-watch.js'
import { bodyLeftOn } from './held-body.js'
import { keptBody } from './parser.js'

/** HTTP/2 needs no header to announce a body. Fastify's types know only the request of HTTP/1. */
const announcesBody = ({ raw }: FastifyRequest, headers: RawHeaders): boolean =>
  raw.httpVersionMajor === 2
    ? !(raw as unknown as Http2ServerRequest).stream.endAfterHeaders
    : (headers['content-length'] ?? headers['transfer-encoding']) !== undefined

/** Fastify parses no body for `GET` or `HEAD`, nor one that no header announces. */
const streamOf = (
  request: FastifyRequest,
  headers: RawHeaders,
  stalls: StallWatch,
): RequestBody | undefined => {
  if (request.body instanceof RequestBody) return request.body
  return announcesBody(request, headers)
    ? (keptBody(request) ?? new RequestBody(request.raw, stalls))
    : undefined
}

const withoutCoding = (headers: RawHeaders): RawHeaders => {
  const { 'content-encoding': coding, 'content-length': length, ...others } = headers
  return others
}

export const rawRequestOf = (
  request: FastifyRequest,
  url: string,
  stalls: StallWatch,
): RawRequest & { readonly body: RequestBody | undefined } => {
  const { headers } = request
  const stream = streamOf(request, headers, stalls)
  const body = stream?.isSpent ? (bodyLeftOn(request, stalls) ?? stream) : stream
  return {
    method: request.method,
    url,
    headers: body?.isRecoded ? withoutCoding(headers) : headers,
    body,
  }
}
