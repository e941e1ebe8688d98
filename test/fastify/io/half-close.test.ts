import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { connect as connectSecurely } from 'node:tls'
import Fastify from 'fastify'
import * as t from 'io-ts'
import { events, get, ok, post, router } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { stuckAfter } from '../wire.js'
import { openConnections } from './clients.js'

const requests = {
  GET: 'GET / HTTP/1.1\r\nHost: x\r\n\r\n',
  POST: 'POST / HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: 1\r\n\r\n7',
}

const quick = router(
  get('/', () => ok(7)),
  post('/', { body: t.number }, async ({ body }) => ok(body)),
)

// A shared key spares the test a certificate.
const psk = Buffer.alloc(16, 1)
const tls = { ciphers: 'PSK', maxVersion: 'TLSv1.2' } as const

const transports = {
  TCP: { options: {}, open: connect },
  TLS: {
    options: { https: { ...tls, pskCallback: () => psk } },
    open: (where) =>
      connectSecurely({
        ...where,
        ...tls,
        pskCallback: () => ({ psk, identity: 'test' }),
        checkServerIdentity: () => undefined,
      }),
  },
}

/** Twelve clients each send a request and their FIN in one turn. With the clock still, a batch lasts as long as it can. */
const halfClosing = async (test, app, open, request) => {
  test.capture(performance, 'now', () => 0)
  test.teardown(() => app.close())
  await app.listen({ host: '127.0.0.1', port: 0 })
  const sockets = await openConnections(app, 12, open)
  return Promise.all(sockets.map((socket) => text(socket.end(request))))
}

for (const [transport, { options, open }] of Object.entries(transports)) {
  for (const [method, request] of Object.entries(requests)) {
    for (const batchWrites of [true, false]) {
      const title = `a ${method} over ${transport} is answered after its FIN, with batchWrites ${batchWrites}`
      tap.test(title, async (test) => {
        const app = Fastify(options)
          .addHook('onSend', async (_request, _reply, payload) => payload)
          .register(toPlugin(quick, { batchWrites }))
        const answers = await halfClosing(test, app, open, request)
        test.same(
          answers.map((answer) => answer.split('\r\n\r\n')[1]),
          Array(12).fill('7'),
        )
      })
    }
  }
}

tap.test('a FIN still ends an endless stream whose start was held', async (test) => {
  const sources = []
  const endless = get('/', () => events(sources[sources.push(stuckAfter()) - 1].source, { heartbeat: 0 }))
  await halfClosing(test, Fastify().register(toPlugin(endless)), connect, requests.GET)
  test.equal((await Promise.all(sources.map(({ closed }) => closed))).length, 12)
})
