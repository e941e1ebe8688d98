import { IncomingMessage } from 'node:http'
import type { Readable } from 'node:stream'
import { tooLarge, type BodySource } from '../../http/body/body.js'
import { BodyUsedError } from '../../http/body/read-once.js'
import { StatusError } from '../../http/problem/status-error.js'
import type { StallWatch, Waiting } from './stall-watch.js'

const asBytes = (chunk: Buffer | string): Buffer => (typeof chunk === 'string' ? Buffer.from(chunk) : chunk)

const readElsewhere = (): StatusError =>
  new StatusError(500, '', {
    cause: new Error(
      'Something has read the body before the router. Have it keep the bytes in request.rawBody.',
    ),
  })

/** Node runs its ticks between a request's last bytes and marking it complete, and there only the length tells. */
const holdsWholeBody = (stream: Readable): boolean =>
  stream instanceof IncomingMessage &&
  (stream.complete ||
    (stream.readableEncoding === null &&
      stream.headers['transfer-encoding'] === undefined &&
      stream.readableLength === Number(stream.headers['content-length'])))

/** A body sent a byte at a time would otherwise take a hundred times its size in memory. */
const mostChunks = 4096

/** A body that nobody has read yet. Giving up on it leaves the socket open, so that a 413 can be sent. */
export class RequestBody implements BodySource, Waiting {
  #silence = 0
  #isUsed = false
  #hasArrived = false
  /** HTTP/2 ends a cancelled request's stream as if it were whole, and only `aborted` tells. */
  readonly #stream: Readable & { readonly aborted?: boolean; readonly complete?: boolean }
  #fail: ((error: unknown) => void) | undefined
  readonly #watch: StallWatch
  #isRecoded: boolean

  /** Fastify asks a `preParsing` hook that changes the bytes to set `receivedEncodedLength`. */
  constructor(stream: Readable, watch: StallWatch, isRecoded = 'receivedEncodedLength' in stream) {
    this.#stream = stream
    this.#watch = watch
    this.#isRecoded = isRecoded
  }

  get stalls(): StallWatch {
    return this.#watch
  }

  /** Whether the request's length and coding no longer describe these bytes. */
  get isRecoded(): boolean {
    return this.#isRecoded
  }

  /** Whether something else has read it all. */
  get isSpent(): boolean {
    const stream = this.#stream
    return stream.readableEnded && !stream.aborted
  }

  /** Waits for the first bytes and leaves them unread. `isUnchanged` tells from them that nothing was recoded. */
  checkRecoding(isUnchanged: (first: Uint8Array) => boolean, done: (error: Error | null) => void): void {
    const stream = this.#stream
    const finish = (error: unknown): void => {
      if (this.#fail !== finish) return
      this.#fail = undefined
      this.#watch.delete(this)
      stream.off('readable', look)
      done(error as Error | null)
    }
    const look = (): void => {
      const chunk: Buffer | string | null = stream.readableLength > 0 ? stream.read() : null
      if (chunk !== null) {
        stream.unshift(chunk)
        this.#isRecoded = !isUnchanged(asBytes(chunk))
      }
      finish(null)
    }
    this.#fail = finish
    this.#watch.add(this)
    // Whoever reads the body reports how it broke.
    stream
      .on('readable', look)
      .on('error', () => finish(null))
      .on('close', () => finish(null))
    if (stream.destroyed) finish(null)
  }

  countSilence(): number {
    return ++this.#silence
  }

  giveUp(milliseconds: number): void {
    this.#fail?.(new StatusError(408, `The body stalled: nothing came for ${milliseconds} ms.`))
  }

  /** Whether it has been seen whole, even if Node has yet to mark the request complete. */
  get hasArrived(): boolean {
    return this.#hasArrived
  }

  /** Whether all of it is in the request's buffer, with nothing else reading. Keeps `hasArrived` up to date. */
  checkArrival(): boolean {
    const stream = this.#stream
    const isWhole = !this.#isUsed && stream.readableFlowing === null && holdsWholeBody(stream)
    this.#hasArrived ||= isWhole
    return isWhole && !stream.destroyed && stream.readableLength > 0
  }

  arrived(): Uint8Array | undefined {
    if (!this.checkArrival()) return undefined
    this.#isUsed = true
    const stream = this.#stream
    const bytes = asBytes(stream.read())
    // Its end may be yet to come, and only a stream that flows would emit that.
    if (!stream.complete) stream.resume()
    return bytes
  }

  /** Events cost less than an async iterator, and most bodies are one chunk. */
  collect(limit: number, done: (error: unknown, bytes?: Uint8Array) => void): void {
    const stream = this.#stream
    if (this.#isUsed) return done(new BodyUsedError())
    this.#isUsed = true
    if (this.isSpent) return stream.readableDidRead ? done(readElsewhere()) : done(undefined, Buffer.alloc(0))
    if (stream.destroyed || stream.aborted) return done(this.#broken(stream.errored))
    let chunks: Buffer[] | undefined = []
    let size = 0
    const finish = (this.#fail = (error: unknown, bytes?: Uint8Array): void => {
      if (chunks === undefined) return
      chunks = undefined
      this.#watch.delete(this)
      done(error, bytes)
    })
    this.#watch.add(this)
    stream.on('data', (chunk: Buffer | string) => {
      if (chunks === undefined) return
      const bytes = asBytes(chunk)
      this.#silence = 0
      size += bytes.length
      if (size > limit) {
        // What more comes is dropped once the refusal is on its way, and not decompressed before.
        stream.pause()
        finish(tooLarge(limit))
      } else if (chunks.push(bytes) > mostChunks) chunks = [Buffer.concat(chunks, size)]
    })
    stream.on(
      'end',
      () => chunks && finish(undefined, chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)),
    )
    stream.on('close', () => chunks && finish(this.#broken()))
    // Node's own request emits an error only if something listens, and closes in any case.
    if (!(stream instanceof IncomingMessage)) stream.on('error', (error) => finish(this.#broken(error)))
    stream.resume()
  }

  /** Only the time spent waiting for the client counts as a stall, and not that which the consumer takes. */
  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    if (this.#isUsed) throw new BodyUsedError()
    this.#isUsed = true
    const stream = this.#stream
    if (this.isSpent && stream.readableDidRead) throw readElsewhere()
    let wake: (() => void) | undefined
    const stir = (): void => wake?.()
    let hasEnded = stream.readableEnded
    stream.on('end', () => (hasEnded = true))
    for (const event of ['readable', 'end', 'close', 'error']) stream.on(event, stir)
    try {
      while (!hasEnded && !stream.destroyed && !stream.aborted) {
        const chunk: Buffer | string | null = stream.read()
        this.#silence = 0
        if (chunk !== null) yield asBytes(chunk)
        else {
          this.#watch.add(this)
          await new Promise<void>((resolve, reject) => {
            wake = resolve
            this.#fail = reject
          }).finally(() => this.#watch.delete(this))
        }
      }
      if (!hasEnded || stream.aborted) throw this.#broken(stream.errored)
    } finally {
      stream.off('readable', stir)
    }
  }

  #broken(cause?: unknown): StatusError {
    const fault = this.#isRecoded ? 'could not be decompressed to its end' : 'ended too soon'
    return new StatusError(400, `The body ${fault}.`, { cause })
  }
}
