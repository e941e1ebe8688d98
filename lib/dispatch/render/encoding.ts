import type { Codec } from '../../codec/codec.js'
import { contentOf } from '../../codec/codecs/content.js'
import { encoderFor } from '../../codec/encode/encode.js'
import { serializerFor } from '../../codec/encode/serialize.js'
import { events } from '../../http/stream/events.js'
import { ndjson } from '../../http/stream/ndjson.js'
import type { Renderer, ServerResponse } from '../../http/message/response.js'
import { declarationsOf } from '../../router/route/response.js'
import type { ResponseSpec } from '../../router/route/spec.js'
import { lazily } from '../memo.js'
import { headerEncoder } from './header-encoding.js'

/** A spec's `responses`, compiled. A status that it does not declare is left as it is. */
export interface Encoding {
  /** Encodes and strips a response's body. */
  encodeBody(response: ServerResponse): ServerResponse
  /** Absent when no status declares a header. */
  readonly encodeHeaders: ((response: ServerResponse) => ServerResponse) | undefined
  /** Both of those. */
  encode(response: ServerResponse): ServerResponse
  /** The same, less what was handed to the interceptor, which is encoded already. */
  encodeIfNew(response: ServerResponse, handed: ServerResponse | undefined): ServerResponse
  /** Goes from a body straight to its JSON, for a status whose body is plain data. */
  serializerAt(status: number): ((body: unknown) => string | undefined) | undefined
}

const nothing: AsyncIterable<never> = { async *[Symbol.asyncIterator]() {} }

/** A declared stream of items is written as that, even when the handler answers with a plain `ok`. */
const rendererOf = (codec: Codec): Renderer | undefined => {
  const kind = contentOf(codec)?.kind
  return kind === 'events'
    ? events(nothing).renderer
    : kind === 'ndjson'
      ? ndjson(nothing).renderer
      : undefined
}

export const encodingFor = (spec: ResponseSpec): Encoding => {
  const declarations = declarationsOf(spec).map(({ status, codec, headers }) => ({
    status,
    headers: Object.keys(headers).length > 0 ? headerEncoder(status, headers) : undefined,
    encoder: lazily(() => encoderFor(codec)),
    serializer: contentOf(codec) === undefined ? lazily(() => serializerFor(codec)) : undefined,
    renderer: rendererOf(codec),
  }))
  const declaredAt = (status: number): (typeof declarations)[number] | undefined =>
    declarations.find((each) => each.status === status)
  const encodeBody = (response: ServerResponse): ServerResponse => {
    const declared = declaredAt(response.status)
    if (declared === undefined || response.body === undefined) return response
    const renderer = response.renderer?.encodingWith?.(declared.encoder())
    if (renderer !== undefined) return { ...response, renderer }
    return {
      ...response,
      body: declared.encoder()(response.body),
      renderer: response.renderer ?? declared.renderer,
    }
  }
  const encodeHeaders = declarations.some(({ headers }) => headers !== undefined)
    ? (response: ServerResponse): ServerResponse =>
        declaredAt(response.status)?.headers?.(response) ?? response
    : undefined
  return {
    encodeBody,
    encodeHeaders,
    encode: encodeHeaders === undefined ? encodeBody : (response) => encodeBody(encodeHeaders(response)),
    encodeIfNew: (given, handed) => {
      const isHanded = given.body === handed?.body
      const response = isHanded && given.status === handed?.status ? given : (encodeHeaders?.(given) ?? given)
      return isHanded ? response : encodeBody(response)
    },
    serializerAt: (status) => declaredAt(status)?.serializer?.(),
  }
}
