import fc from 'fast-check'
import { right } from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import tap from 'tap'
import { optional, withDefault } from '../../lib/codec/codecs/optional.js'
import {
  declaresField,
  nestedDecoderFor,
  objectOf,
  usualQueryDecoderFor,
} from '../../lib/codec/form/fields.js'
import { parseUrlEncoded } from '../../lib/http/body/urlencoded.js'
import { defaultLimits } from '../../lib/http/message/limits.js'

const limits = { ...defaultLimits, parameters: 4 }
const usual = (fields, query) => usualQueryDecoderFor(objectOf(fields), limits)(`/?${query}`, 2)

tap.test('the usual query is decoded straight from the URL', async (test) => {
  const fields = { q: t.string, n: t.Int, b: optional(t.boolean) }
  test.strictSame(usual(fields, 'n=-7&q=a+%C3%A9=&b=ON&utm=%zz'), { q: 'a é=', n: -7, b: true })
  test.strictSame(usual(fields, 'q=&n=0&flag'), { q: '', n: 0 })
})

tap.test('any other is left to the general decoder', async (test) => {
  const fields = { q: optional(t.string), n: optional(t.Int) }
  for (const query of ['q=a&q=b', 'q', '%71=a', 'q[]=a', 'q.r=a', 'q=%FF', 'n=1.5', 'a=1&b=1&c=1&d=1&e=1'])
    test.equal(usual(fields, query), undefined, query)
  test.equal(usual({ 'a+b': optional(t.string) }, 'a+b=c'), undefined, 'a name that is spelt with an escape')
})

tap.test('whatever it decodes, the general decoder decodes alike', async (test) => {
  const codecs = [
    { q: t.string, n: optional(t.Int), b: optional(t.boolean) },
    { 'a.b': optional(t.string), q: t.array(t.string), n: withDefault(t.Int, 3) },
    { a: optional(t.type({ b: t.string })), q: t.unknown, b: t.union([t.boolean, t.null]) },
    { '': optional(t.string), b: t.boolean },
  ].map(objectOf)
  const decoders = codecs.map((codec) => [
    usualQueryDecoderFor(codec, limits),
    nestedDecoderFor(codec, limits),
    declaresField(codec, limits),
  ])
  const name = fc.constantFrom('q', 'n', 'b', 'a', 'a.b', 'a[b]', 'q[]', '', 'qq', '%71', '%zz', 'a+b')
  const value = fc.constantFrom('', '=', '=1', '=-0', '=true', '=x', '=a+b', '=%C3%A9', '=%', '=1=2', '=null')
  const queries = fc
    .sample(fc.array(fc.tuple(name, value), { maxLength: 5 }), { seed: 1, numRuns: 4000 })
    .map((pairs) => pairs.map((pair) => pair.join('')).join('&'))
  const [quick, general] = [[], []]
  for (const [decodeUsual, decode, isDeclared] of decoders) {
    for (const query of queries) {
      const record = decodeUsual(query, 0)
      if (record === undefined) continue
      quick.push([query, right(record)])
      const pairs = parseUrlEncoded(query, limits.parameters, undefined, isDeclared)
      general.push([query, decode(pairs)])
    }
  }
  test.ok(quick.length > 500, 'many are usual')
  test.equal(JSON.stringify(quick), JSON.stringify(general))
})
