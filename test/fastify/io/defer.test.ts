import { once } from 'node:events'
import { connect } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { byteStream, intercept, interceptor, ok, post, router, status } from 'routefn'
import { errorHandler, toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { throwing } from '../../support/failures.js'
import { until } from '../../support/until.js'
import { serve } from '../wire.js'
import { echo } from './samples.js'

// From its second request on, a lone client may be served before Node has marked the request complete.

const guarded = pipe(
  post('/guarded', { body: t.string }, ({ body }) => ok(body)),
  intercept(interceptor({ before: () => status(401) })),
)

const failing = post('/failing', { body: t.string }, throwing(new Error('broken')))

const handled = []
const noting = post('/noting', { body: t.number }, ({ body }) => (handled.push(body), ok(body)))

let readLater
const accepting = post('/accepting', { body: byteStream }, ({ body }) => {
  readLater = buffer(body).then(String)
  return status(202)
})

const head = (path, length, type = 'application/json') =>
  `POST ${path} HTTP/1.1\r\nHost: x\r\nContent-Type: ${type}\r\n${length}\r\n\r\n`
const sized = (path, body) => head(path, `Content-Length: ${Buffer.byteLength(body)}`) + body

const chunked = (path, chunks, type?) =>
  head(path, 'Transfer-Encoding: chunked', type) +
  [...chunks, ''].map((chunk) => `${chunk.length}\r\n${chunk}\r\n`).join('')

const loneClient = async (test, preHandler = (_request, _reply, done) => done()) => {
  const requests = []
  const { port, logs } = await serve(test, 'HTTP/1.1', (app) =>
    app
      .addHook('onRequest', ({ raw }, _reply, done) => (requests.push(raw), done()))
      .addHook('preHandler', preHandler)
      .setErrorHandler(errorHandler())
      .register(toPlugin(router(echo, guarded, failing, noting, accepting), { errors: 'host' }))
      .register(toPlugin(noting), { prefix: '/other' }),
  )
  const socket = connect(port, '127.0.0.1').setEncoding('utf8').setNoDelay()
  await once(socket, 'connect')
  let received = ''
  socket.on('data', (text) => (received += text))
  const answers = async (count) => {
    const all = () => received.split('HTTP/1.1 ').slice(1)
    await until(() => all().length >= count)
    return all().map((each) => `${each.slice(0, 3)} ${each.split('\r\n\r\n')[1]}`.trim())
  }
  socket.write(sized('/echo', '"first"'))
  await answers(1)
  return { socket, requests, logs, answers: async (count) => (await answers(count + 1)).slice(1) }
}

tap.test('a lone client’s whole body is read, and its stream still ends and closes', async (test) => {
  const { socket, requests, logs, answers } = await loneClient(test)
  socket.write(sized('/echo', '"é"'))
  test.same(await answers(1), ['200 "é"'])
  await until(() => requests[1].closed)
  test.match(requests[1], { readableEnded: true, aborted: false })
  test.same(logs, [])
  socket.destroy()
})

tap.test('the stream ends too when the host’s error handler answers', async (test) => {
  const { socket, requests, answers } = await loneClient(test)
  socket.write(sized('/failing', '"a"'))
  test.match(await answers(1), [/^500 /])
  await until(() => requests[1].closed)
  test.equal(requests[1].readableEnded, true)
  socket.destroy()
})

tap.test('and when a hook has replaced request.body', async (test) => {
  const replace = (request, _reply, done) => ((request.body = {}), done())
  const { socket, requests, answers } = await loneClient(test, replace)
  socket.write(sized('/echo', '"a"'))
  test.same(await answers(1), ['200 "a"'])
  await until(() => requests[1].closed)
  test.equal(requests[1].readableEnded, true)
  socket.destroy()
})

tap.test('a lone client’s body is waited for when only a part of it came with the head', async (test) => {
  const { socket, requests, answers } = await loneClient(test)
  socket.write(head('/echo', 'Content-Length: 8') + '"ab"')
  await until(() => requests.length === 2)
  socket.write('junk')
  test.match(await answers(1), [/^400 .*not valid JSON|^400 .*Invalid JSON/])
  socket.write(head('/echo', 'Transfer-Encoding: chunked') + '2\r\n"a\r\n')
  await until(() => requests.length === 3)
  socket.write('2\r\nb"\r\n0\r\n\r\n')
  test.equal((await answers(2))[1], '200 "ab"')
  socket.destroy()
})

tap.test('pipelined requests keep their own bodies, read or refused unread', async (test) => {
  const { socket, answers } = await loneClient(test)
  socket.write(sized('/echo', '"a"') + sized('/guarded', '"b"') + sized('/echo', '"c"'))
  test.same(await answers(3), ['200 "a"', '401', '200 "c"'])
  socket.destroy()
})

tap.test('a body that has all come is not lingered over, read or not', async (test) => {
  const { socket, answers } = await loneClient(test)
  const timers = test.capture(globalThis, 'setTimeout', setTimeout)
  for (const [index, path] of ['/echo', '/guarded'].entries()) {
    socket.write(sized(path, '"a"'))
    await answers(index + 1)
  }
  test.same(
    timers().filter(({ args }) => args[1] === 2000),
    [],
  )
  socket.destroy()
})

tap.test('pipelined handlers run in the order of their requests', async (test) => {
  const { socket, answers } = await loneClient(test)
  socket.write(chunked('/noting', ['1']) + sized('/noting', '2') + sized('/noting', '3'))
  await answers(3)
  test.same(handled, [1, 2, 3])
  socket.destroy()
})

tap.test('and so do those of two routers', async (test) => {
  const { socket, answers } = await loneClient(test)
  socket.write(sized('/other/noting', '0'))
  await answers(1)
  handled.length = 0
  socket.write(chunked('/noting', ['1']) + sized('/other/noting', '2'))
  await answers(3)
  test.same(handled, [1, 2])
  socket.destroy()
})

tap.test('what a hook has read of a body is never missing from it in silence', async (test) => {
  const listen = ({ raw }, _reply, done) => (raw.on('data', () => {}), done())
  const { socket, answers } = await loneClient(test, listen)
  socket.write(chunked('/noting', ['12', '34']))
  await answers(1)
  socket.write(sized('/noting', '1234'))
  test.match(await answers(2), [/^500 /, /^500 /])
  socket.destroy()
})

tap.test('an early answer does not cut short a body that was sent whole', async (test) => {
  const { socket, answers } = await loneClient(test)
  const type = 'application/octet-stream'
  const requests = [
    chunked('/accepting', ['ab', 'cd'], type),
    `${head('/accepting', 'Content-Length: 4', type)}abcd`,
  ]
  for (const [index, request] of requests.entries()) {
    socket.write(request)
    await answers(index + 1)
    test.equal(await readLater, 'abcd')
  }
  socket.destroy()
})
