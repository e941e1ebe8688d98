import { once } from 'node:events'
import { connect } from 'node:net'
import { pipe } from 'fp-ts/lib/function.js'
import { intercept, interceptor, router, status, timeout } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { completions, latch, protocols, serve } from '../wire.js'
import { flood, octets, ping, uploads } from './samples.js'

const mebibyte = 1024 * 1024
const refuse = intercept(interceptor({ before: () => status(401) }))

for (const protocol of protocols) {
  for (const path of ['/buffered', '/streamed']) {
    for (const length of [{}, { 'content-length': String(2 ** 40) }]) {
      tap.test(
        `${protocol} ${path} ${'content-length' in length ? 'with' : 'without'} a length: a 413 reaches a client that is still sending`,
        async (tap) => {
          const { record, first } = completions(tap)
          const { open } = await serve(tap, protocol, (app) =>
            app.register(toPlugin(pipe(uploads, intercept(record)))),
          )
          const call = open('POST', path, { ...octets, ...length })
          flood(call.upload)
          const { status, body } = await call.answer
          tap.equal(status, 413)
          tap.match(String((await once(body, 'data'))[0]), 'the limit is 1048576 bytes')
          call.vanish()
          tap.match(await first, { status: 413, failure: undefined })
        },
      )
    }
  }

  tap.test(`${protocol}: a refused upload is not read, and an endless one is cut off`, async (tap) => {
    const [wasRead, closed] = [latch<boolean>(), latch()]
    const { open } = await serve(tap, protocol, (app) => {
      app.addHook('onSend', async ({ raw, socket }) => {
        wasRead.open(raw.readableDidRead)
        socket.once('close', () => closed.open())
      })
      app.register(toPlugin(pipe(uploads, refuse)))
    })
    const call = open('POST', '/buffered', octets)
    flood(call.upload)
    const { status, body } = await call.answer
    body.resume()
    tap.equal(status, 401)
    tap.equal(await wasRead, false)
    await closed
    call.vanish()
  })
}

tap.test('HTTP/1.1: a client that reads only after writing gets each answer', async (tap) => {
  const { record, all } = completions(tap, 6)
  const { port } = await serve(tap, 'HTTP/1.1', (app) =>
    app.register(toPlugin(pipe(uploads, intercept(record)))),
  )
  const head = (length: number, more = '') =>
    `POST /buffered HTTP/1.1\r\nHost: a\r\nContent-Type: application/octet-stream\r\nContent-Length: ${length}\r\n${more}\r\n`
  /** Reads nothing until all is written, as simple clients do. */
  const statusesOf = async (...pieces: (string | Buffer)[]): Promise<string[]> => {
    const socket = connect({ host: '127.0.0.1', port, allowHalfOpen: true })
    for (const piece of pieces) if (!socket.write(piece)) await once(socket, 'drain')
    const received = Buffer.concat(await socket.toArray()).toString()
    return received.match(/(?<=HTTP\/1\.1 )\d+/g) ?? []
  }
  const large = Buffer.alloc(4 * mebibyte)
  const last = 'Connection: close\r\n'
  tap.same(await statusesOf(head(large.length, last), large), ['413'], 'on a connection that is to close')
  tap.same(
    await statusesOf(head(large.length), large, head(1, last), 'x'),
    ['413', '200'],
    'and on one that is kept',
  )
  tap.same(await statusesOf(`${head(1)}x${head(1, last)}y`), ['200', '200'], 'pipelined')
  connect({ host: '127.0.0.1', port })
    .end(`${head(10)}short`)
    .resume()
  tap.match((await all).at(-1), { aborted: true }, 'a short body')
})

tap.test(
  'HTTP/1.1: an upload that is answered in the middle of its reading is read to its end',
  async (tap) => {
    const { port } = await serve(tap, 'HTTP/1.1', (app) =>
      app.register(toPlugin(router(pipe(uploads, intercept(timeout(20))), ping))),
    )
    const socket = connect({ host: '127.0.0.1', port })
    const rest = Buffer.alloc(mebibyte - 1)
    socket.write(
      `POST /buffered HTTP/1.1\r\nHost: a\r\nContent-Type: application/octet-stream\r\nContent-Length: ${mebibyte}\r\n\r\nx`,
    )
    await once(socket, 'readable')
    socket.write(rest)
    socket.write('GET /ping HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n')
    const received = Buffer.concat(await socket.toArray()).toString()
    tap.same(received.match(/(?<=HTTP\/1\.1 )\d+/g), ['503', '200'])
  },
)
