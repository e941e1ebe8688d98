import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { NumberFromString } from 'io-ts-types'
import { dateIn, dispatcher, get, ok, optional, post, router, withCookie, withDefault } from 'routefn'
import tap from 'tap'
import { onEveryHost } from '../../support/hosts.js'
import { echo, places } from './echo.js'

const spec = {
  params: { id: t.Int },
  matrix: { v: withDefault(t.number, 1) },
  query: {
    on: t.boolean,
    tag: t.array(t.string),
    n: NumberFromString,
    day: optional(dateIn('dd.MM.yyyy')),
    page: withDefault(t.Int, 1),
  },
  headers: { 'X-Count': t.Int, 'x-none': optional(t.string) },
  cookies: { theme: withDefault(t.keyof({ dark: null, light: null }), 'light') },
}
const app = get('/{id}/{__proto__}', spec, ({ params, matrix, query, headers, cookies, raw }) =>
  ok({ params: Object.entries(params), matrix, query, headers, cookies, url: raw.url }),
)

onEveryHost(
  'text from the path, matrix, query, headers and cookies is converted as its codec directs',
  async (test, serve) => {
    const send = await serve(app)
    const url = '/7;v=2.5/p?on=true&tag=a,b&n=1e3&day=24.12.2030&page=&other=1'
    test.strictSame(
      (await send(`GET ${url}`, { headers: { 'x-COUNT': '3', cookie: 'a=b; theme=dark' } })).json,
      {
        params: [
          ['id', 7],
          ['__proto__', 'p'],
        ],
        matrix: { v: 2.5 },
        query: { on: true, tag: ['a,b'], n: 1000, day: '2030-12-24T00:00:00.000Z', page: 1 },
        headers: { 'X-Count': 3 },
        cookies: { theme: 'dark' },
        url,
      },
    )
  },
)

onEveryHost('a 400 lists the errors of every source, and repeats no value', async (test, serve) => {
  const send = await serve(app)
  const refused = await send('GET /0x10;v=secret/p?on=secret&n=1&page=1&page=2', {
    headers: { cookie: 'theme=secret' },
  })
  test.equal(refused.type, 'application/problem+json')
  test.same(places(refused), [
    'path id',
    'matrix v',
    'query on',
    'query page',
    'header X-Count',
    'cookie theme',
  ])
  test.notMatch(refused.text, /secret|0x10/)
})

onEveryHost(
  'a signed cookie opens after a change of key, but not under another key, altered or unsigned',
  async (test, serve) => {
    const [oldKey, newKey] = ['o', 'n'].map((letter) => letter.repeat(32))
    const app = router(
      post('/', () => pipe(ok(1), withCookie('id', '7', { signed: true }))),
      get('/', { signedCookies: { id: t.Int } }, echo('signedCookies')),
    )
    const before = await serve(app, { cookieKeys: [oldKey] })
    const [cookie] = [(await before('POST /')).headers['set-cookie']].flat()[0].split(';')
    const read = async (cookieKeys, cookie) =>
      (await (await serve(app, { cookieKeys }))('GET /', { headers: { cookie } })).json
    test.same(await read([newKey, oldKey], cookie), { id: 7 })
    test.match(await read([newKey], cookie), { status: 400, detail: 'valid signature' })
    test.match(await read([oldKey], cookie.replace('7', '8')), { status: 400 })
    test.match(await read([oldKey], 'id=7'), { status: 400 })
  },
)

tap.test(
  'a header on several lines is joined, and one named like a built-in is not inherited',
  async (test) => {
    const headers = { 'X-Tag': t.string, Constructor: optional(t.unknown) }
    const ask = dispatcher(get('/', { headers }, echo('headers')))
    const { body } = await ask({ method: 'GET', url: '/', headers: { 'x-tag': ['a', 'b'] } })({})()
    test.equal(body, '{"X-Tag":"a, b"}')
    const single = await ask({ method: 'GET', url: '/', headers: { 'x-tag': 'a' } })({})()
    test.equal(single.body, '{"X-Tag":"a"}')
  },
)
