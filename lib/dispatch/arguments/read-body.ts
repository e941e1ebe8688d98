import { isPlainRecord } from '../../codec/record.js'
import type { Converter, ReadContext } from '../../formats/converter.js'
import { bodyBytes, bodyChunks, hasBody, mayBeEmpty, sentBytes, unlessEmpty } from '../../http/body/body.js'
import { codingsToUndo } from '../../http/body/content-coding.js'
import { decodeText } from '../../http/body/charset.js'
import { BodyUsedError } from '../../http/body/read-once.js'
import type { MediaType } from '../../http/headers/media-type.js'
import type { Limits } from '../../http/message/limits.js'
import { isStream, type RawRequest } from '../../http/message/message.js'
import { isStatusError, StatusError } from '../../http/problem/status-error.js'
import type { InputError } from '../../router/combinators/invalid.js'
import { andThen, orRescue, thenWith, type Eventually } from '../eventually.js'
import type { Lifetime } from '../lifetime.js'
import { malformed } from './resolver.js'

// A client sends its body once. What has been read of it stays in the lifetime, for the next step that asks.

const refuseIfStreamed = ({ body, request }: Lifetime): void => {
  if (!body.isStreamed || !isStream(request.raw.body)) return
  const cause = new Error(
    'The body was read as a stream, and cannot be read again. For a retry or a forward, use binary or rawBody.',
  )
  throw new StatusError(500, '', { cause })
}

/** The request, with its body from the start. */
const unread = ({ body, request: { raw } }: Lifetime): Eventually<RawRequest> =>
  body.peeked?.then((chunks) => ({ ...raw, body: chunks })) ?? raw

/** The bytes that were sent. A failure is remembered too, as the client's bytes are gone by then. */
export const sentBytesOf = (lifetime: Lifetime, { bodySize }: Limits): Eventually<Uint8Array> => {
  const { body, request } = lifetime
  if (body.sent !== undefined) return body.sent
  try {
    refuseIfStreamed(lifetime)
    return (body.sent =
      body.peeked === undefined
        ? sentBytes(request.raw, bodySize)
        : andThen(unread(lifetime), (raw) => sentBytes(raw, bodySize)))
  } catch (thrown) {
    return (body.sent = Promise.reject(thrown))
  }
}

/** The whole body, decompressed. */
export const bytesOf = (lifetime: Lifetime, limits: Limits): Eventually<Uint8Array> => {
  const { body, request } = lifetime
  const coding = request.headers['content-encoding']
  if (coding === undefined) return sentBytesOf(lifetime, limits)
  // An unknown coding is refused before anything is read.
  codingsToUndo(String(coding))
  return (body.bytes ??= andThen(sentBytesOf(lifetime, limits), (sent) =>
    bodyBytes({ ...request.raw, body: sent }, limits.bodySize),
  ))
}

/** The body as it arrives. It counts as read from the first pull. */
export const chunksOf = (lifetime: Lifetime, limits: Limits): AsyncIterable<Uint8Array> => {
  const { body, request } = lifetime
  const chunks = bodyChunks(request.raw, limits.bodySize)
  return (async function* () {
    if (body.sent !== undefined) return yield await bytesOf(lifetime, limits)
    refuseIfStreamed(lifetime)
    body.isStreamed = true
    yield* body.peeked === undefined ? chunks : bodyChunks(await unread(lifetime), limits.bodySize)
  })()
}

/** Whether no byte was sent. Where the headers do not tell, it waits for the first. */
export const isEmpty = (lifetime: Lifetime): Eventually<boolean> => {
  const { body, request } = lifetime
  const { raw } = request
  if (!hasBody(raw)) return true
  if (!mayBeEmpty(raw)) return false
  if (!isStream(raw.body)) return true
  if (body.sent !== undefined) return andThen(body.sent, ({ length }) => length === 0)
  if (body.peeked === undefined) refuseIfStreamed(lifetime)
  return (body.peeked ??= unlessEmpty(raw.body)).then((chunks) => chunks === undefined)
}

/** A failure to read is the client's, unless the application had used the body up. */
export const unreadableBody = (thrown: unknown): readonly InputError[] =>
  malformed('body', isStatusError(thrown) && thrown.cause instanceof BodyUsedError ? thrown.cause : thrown)

/** What a converter throws is about the client's bytes. Its message may quote them, so it is not shown. */
const unreadable = (thrown: unknown, { essence }: MediaType): never => {
  if (isStatusError(thrown)) throw thrown
  throw new StatusError(400, `The body cannot be read as ${essence}.`, { cause: thrown })
}

const refusingAs =
  ({ mediaType }: ReadContext) =>
  (thrown: unknown): never =>
    unreadable(thrown, mediaType)

const readAsStream = (
  converter: Converter,
  chunks: AsyncIterable<Uint8Array>,
  context: ReadContext,
): unknown => orRescue(() => converter.readStream?.(chunks, context), refusingAs(context))

const readAsText = (bytes: Uint8Array, converter: Converter, context: ReadContext): unknown => {
  if (bytes.length === 0 && (converter.yields ?? 'data') === 'data') return undefined
  const text = decodeText(bytes, context.mediaType.parameters.get('charset'))
  return orRescue(() => converter.read?.(text, context), refusingAs(context))
}

/** Reads the whole body into a value. Empty data is no value; an empty text or form is still one. */
export const parseBody = (
  lifetime: Lifetime,
  converter: Converter,
  mediaType: MediaType,
  limits: Limits,
  isDeclared?: ReadContext['isDeclared'],
): Eventually<unknown> => {
  const context: ReadContext = {
    mediaType,
    limits,
    warn: lifetime.settings.conversion.warn,
    isDeclared,
    defer: (cleanUp) => lifetime.onEnd(() => cleanUp()),
  }
  if (converter.readStream !== undefined) return readAsStream(converter, chunksOf(lifetime, limits), context)
  const bytes = bytesOf(lifetime, limits)
  return bytes instanceof Promise
    ? thenWith(bytes, readAsText, converter, context)
    : readAsText(bytes, converter, context)
}

/** A copy that a hook or a handler may change in place. Uploaded files are frozen, and are kept as they are. */
export const copyOfBody = (value: unknown): unknown => {
  if (Array.isArray(value)) return value.map(copyOfBody)
  // Unlike a Buffer's own `slice`, this one copies.
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value)
  if (!isPlainRecord(value) || Object.isFrozen(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOfBody(part)]))
}
