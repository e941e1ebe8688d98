import { inItsCharset } from '../../http/body/encode-text.js'
import { mergeHeaders } from '../../http/headers/headers.js'
import { negotiate } from '../../http/headers/negotiation.js'
import type { RawRequest, RawResponse } from '../../http/message/message.js'
import { noHeaders, type RenderContext, type ServerResponse } from '../../http/message/response.js'
import type { Env } from '../environment.js'
import { andThen, type Eventually } from '../eventually.js'
import type { Settings } from '../hosts/settings.js'
import type { Answer } from '../pipeline.js'
import { DecodedRequest } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'
import type { Always } from './always.js'
import type { Encoding } from './encoding.js'
import { withContextKept } from './streams.js'
import { isPlain, withOwnRenderer, type Writer } from './writer.js'

/** What rendering needs of a route, or of the router where no route ran. */
export interface Output {
  readonly writer: Writer
  readonly encoding: Encoding
  readonly always: Always | undefined
  readonly forward: (request: RawRequest, from: Incoming) => Eventually<RawResponse>
}

const contextFor = (env: Env, incoming: Incoming, output: Output): RenderContext => {
  const { request, mapped, lifetime } = incoming
  const { errorPages } = lifetime.settings
  return {
    request: new DecodedRequest(incoming),
    env,
    closing: lifetime.connection.closing,
    offers: output.writer.offers,
    produced: output.writer.hasProduces ? mapped.mediaType : undefined,
    negotiate: (mediaTypes) => negotiate(request.header('accept'), mediaTypes),
    errorPage: (status) => errorPages?.[status] ?? errorPages?.default,
    render: async (response) => render({ response, env, isEncoded: true }, incoming, output),
    dispatch: async (other) => {
      const { method, headers, body } = request.raw
      return output.forward({ method, headers, body, ...other }, incoming)
    },
  }
}

const withCookies = async (
  raw: RawResponse,
  { cookies }: ServerResponse,
  settings: Settings,
): Promise<RawResponse> => {
  const { serializeCookie } = await settings.cookies()
  const lines = await Promise.all(cookies.map((cookie) => serializeCookie(cookie, settings.cookieKeys)))
  return { ...raw, headers: mergeHeaders(raw.headers, { 'set-cookie': lines }) }
}

const decorate = (
  raw: RawResponse,
  response: ServerResponse,
  { lifetime }: Incoming,
): Eventually<RawResponse> => {
  const merged =
    response.headers === noHeaders
      ? raw
      : { status: raw.status, headers: mergeHeaders(raw.headers, response.headers), body: raw.body }
  return response.cookies.length === 0 ? merged : withCookies(merged, response, lifetime.settings)
}

const runRenderer = (
  response: ServerResponse,
  env: Env,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> => {
  const raw =
    response.renderer?.(response, contextFor(env, incoming, output)) ??
    output.writer.write(response, true, incoming)
  return andThen(raw, (known) => andThen(decorate(known, response, incoming), inItsCharset))
}

const isFinal = (status: number): boolean => Number.isInteger(status) && status >= 200 && status <= 599

/** Makes bytes of a response, and lays its own headers and cookies over them. */
export const render = (
  { response: given, env, isEncoded }: Omit<Answer, 'advice'>,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> => {
  if (!isFinal(given.status) && !(given.status === 101 && given.renderer?.switchesProtocols)) {
    throw new RangeError(`Invalid status ${given.status}: a response's status is from 200 to 599.`)
  }
  if (isPlain(given)) return decorate(output.writer.write(given, isEncoded, incoming), given, incoming)
  const response = withOwnRenderer(isEncoded ? given : output.encoding.encodeBody(withContextKept(given)))
  return runRenderer(response, env, incoming, output)
}
