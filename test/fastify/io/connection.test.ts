import { AsyncLocalStorage } from 'node:async_hooks'
import { once } from 'node:events'
import { connect } from 'node:net'
import { pipe } from 'fp-ts/lib/function.js'
import { get, intercept, interceptor, ok, stream } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { completions, latch, protocols, readUntil, serve, stuckAfter } from '../wire.js'
import { kinds, stuckIn } from './stream-kinds.js'

for (const protocol of protocols) {
  for (const [kind, answer] of Object.entries(kinds)) {
    tap.test(`${protocol} ${kind}: a disconnect aborts the signal and ends the producer`, async (tap) => {
      const { record, first } = completions(tap)
      const { source, closed } = stuckIn(kind)
      const signal = latch<AbortSignal>()
      const route = get('/', (request) => (signal.open(request.signal), answer(source)))
      const server = await serve(tap, protocol, (app) =>
        app.register(toPlugin(pipe(route, intercept(record)))),
      )
      const call = server.get('/')
      await readUntil((await call.answer).body, 'first')
      tap.equal((await signal).aborted, false)
      call.vanish()
      await closed
      tap.equal((await signal).aborted, true)
      tap.match(await first, { status: 200, aborted: true, failure: undefined })
    })
  }

  tap.test(
    `${protocol}: a client that leaves before the answer completes as a 499, and nothing is logged`,
    async (tap) => {
      const { record, first } = completions(tap)
      const entered = latch()
      const { source, closed } = stuckAfter('first')
      const route = get(
        '/',
        async ({ signal }) => (entered.open(), await once(signal, 'abort'), stream(source)),
      )
      const server = await serve(tap, protocol, (app) =>
        app.register(toPlugin(pipe(route, intercept(record)))),
      )
      const call = server.get('/')
      await entered
      call.vanish()
      await closed
      tap.match(await first, { status: 499, aborted: true, failure: undefined })
      tap.same(server.logs, [])
    },
  )
}

tap.test('a pipelined response that waited its turn completes in its own async context', async (tap) => {
  const storage = new AsyncLocalStorage()
  const [secondAnswered, secondCompleted] = [latch(), latch<unknown>()]
  const route = get('/{name}', async ({ params }) => ok(params.name === 'first' && (await secondAnswered, 1)))
  const spy = interceptor({
    complete: ({ path }) => void (path === '/second' && secondCompleted.open(storage.getStore())),
  })
  const { port } = await serve(tap, 'HTTP/1.1', (app) =>
    app
      .addHook('onRequest', (request, _reply, done) => storage.run(request.url, done))
      .addHook('onSend', (_request, _reply, _payload, done) => (done(), secondAnswered.open()))
      .register(toPlugin(pipe(route, intercept(spy)))),
  )
  const socket = connect(port, '127.0.0.1').resume()
  socket.write('GET /first HTTP/1.1\r\nHost: x\r\n\r\nGET /second HTTP/1.1\r\nHost: x\r\n\r\n')
  tap.equal(await secondCompleted, '/second')
  socket.destroy()
})
