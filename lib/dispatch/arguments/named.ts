import type { Codec } from '../../codec/codec.js'
import type { Decoded } from '../../codec/decode/decode.js'
import { isPending, settle } from '../../codec/decode/pending.js'
import { quickRecordOf, type TextField } from '../../codec/form/text-record.js'
import { textDecoderFor } from '../../codec/form/text.js'
import type { InputError } from '../../router/combinators/invalid.js'
import type { Fields } from '../../router/route/spec.js'
import { andThen, type Eventually } from '../eventually.js'
import type { DecodedRequest } from '../request/decoded-request.js'
import { headerDecoderFor } from './header.js'
import { errorsIn, type Resolver, type Position } from './resolver.js'

// Sources in which each name has one text: path variables, headers and cookies.

type Result = readonly [name: string, decoded: Decoded]

/** Takes the texts in the order of the fields. */
type Bind = (
  request: DecodedRequest,
  texts: readonly unknown[],
) => Eventually<readonly InputError[] | undefined>

type Assign = (request: DecodedRequest, record: object) => void

/** Decodes field by field, and so can wait for one, or say what is wrong with each. */
const carefulBinder = (source: InputError['source'], fields: readonly TextField[], assign: Assign): Bind => {
  const carefully = (request: DecodedRequest, results: readonly Result[]): ReturnType<Bind> => {
    if (results.some(([, each]) => isPending(each))) {
      const settled = results.map(async ([name, each]): Promise<Result> => [name, await settle(each)])
      return Promise.all(settled).then((known) => carefully(request, known))
    }
    const errors = results.flatMap(([name, each]) =>
      each._tag === 'Left' ? errorsIn(source, each.left, name) : [],
    )
    if (errors.length > 0) return errors
    const values = results.map(([name, each]) => [name, each._tag === 'Right' ? each.right : undefined])
    assign(request, Object.fromEntries(values.filter(([, value]) => value !== undefined)))
    return undefined
  }
  return (request, texts) =>
    carefully(
      request,
      fields.map(({ name, decode }, index) => [name, decode(texts[index])]),
    )
}

export const binder = (source: InputError['source'], fields: readonly TextField[], assign: Assign): Bind => {
  const [quickly, carefully] = [quickRecordOf(fields), carefulBinder(source, fields, assign)]
  return (request, texts) => {
    const record = quickly(texts)
    return record === undefined ? carefully(request, texts) : void assign(request, record)
  }
}

const named = (fields: Fields, decoderFor: (codec: Codec) => TextField['decode']): readonly TextField[] =>
  Object.entries(fields).map(([name, codec]) => ({ name, codec, decode: decoderFor(codec) }))

export const headersResolver = (headers: Fields): Resolver => {
  const fields = named(headers, headerDecoderFor).map((field) => ({
    ...field,
    key: field.name.toLowerCase(),
  }))
  const keys = fields.map(({ key }) => key)
  const quickly = quickRecordOf(fields)
  const carefully = carefulBinder('header', fields, (request, record) => (request.headers = record))
  return (request, { request: parsed }) => {
    const record = quickly(parsed.headers)
    if (record === undefined) return carefully(request, keys.map(parsed.header, parsed))
    request.headers = record
    return undefined
  }
}

export const cookiesResolver = (cookies: Fields, { settings }: Position): Resolver => {
  const names = Object.keys(cookies)
  const bind = binder(
    'cookie',
    named(cookies, textDecoderFor),
    (request, record) => (request.cookies = record),
  )
  return (request, incoming) =>
    andThen(settings.cookies(), ({ parseCookies }) => {
      const sent = parseCookies(incoming.request.header('cookie'))
      return bind(
        request,
        names.map((name) => sent.get(name)),
      )
    })
}

export const signedCookiesResolver = (cookies: Fields, { settings }: Position): Resolver => {
  const names = Object.keys(cookies)
  const bind = binder(
    'cookie',
    named(cookies, (codec) => textDecoderFor(codec, 'stored')),
    (request, record) => (request.signedCookies = record),
  )
  return async (request, incoming) => {
    const { parseCookies, verifyCookie } = await settings.cookies()
    const sent = parseCookies(incoming.request.header('cookie'))
    const verified = await Promise.all(
      names.map((name) => {
        const value = sent.get(name)
        return value === undefined ? undefined : verifyCookie(name, value, settings.cookieKeys)
      }),
    )
    return (await bind(request, verified))?.map((error) =>
      verified[names.indexOf(error.path)] === undefined
        ? { ...error, expected: 'a cookie with a valid signature' }
        : error,
    )
  }
}
