import { right } from 'fp-ts/lib/Either.js'
import type { Codec } from '../../codec/codec.js'
import type { Decoded } from '../../codec/decode/decode.js'
import { textDecoderFor } from '../../codec/form/text.js'
import { inputSpecsOf, type RouteDefinition } from '../../router/definition.js'
import type { InputSpec } from '../../router/route/spec.js'
import type { Incoming } from '../request/incoming.js'
import type { ParsedRequest } from '../request/parsed-request.js'
import { binder } from './named.js'
import type { Position, Resolver } from './resolver.js'

const codecOf = (name: string, { params, inherits }: InputSpec): Codec | undefined =>
  new Map(Object.entries({ ...inherits, ...params })).get(name)

const decodedValues = (_request: ParsedRequest): Map<unknown, Decoded> => new Map()

/** A guard and its handler often declare one variable alike. It is then decoded once for a request. */
export const sharedVariables = (route: RouteDefinition): Position['sharedVariable'] => {
  const specs = inputSpecsOf(route)
  const decoders = route.template.variables.map((name, index) => {
    const repeated = specs
      .flatMap((spec) => codecOf(name, spec) ?? [])
      .filter((codec, at, all) => all.indexOf(codec) < at)
    return new Map(repeated.map((codec) => [codec, decodingOnce(index, textDecoderFor(codec))]))
  })
  return (name, codec) => decoders[route.template.variables.indexOf(name)]?.get(codec)
}

const decodingOnce =
  (index: number, decode: (text: unknown) => Decoded) =>
  ({ request, mapped }: Incoming): Decoded => {
    const known = request.once(decodedValues)
    const decoded = known.get(decode) ?? decode(mapped.values[index])
    known.set(decode, decoded)
    return decoded
  }

export const paramsResolver = (spec: InputSpec, { template, sharedVariable }: Position): Resolver => {
  const fields = template.variables.map((name) => {
    const codec = codecOf(name, spec)
    const shared = codec && sharedVariable(name, codec)
    // A shared variable reaches the binder decoded.
    const decode = shared ? (decoded: unknown) => decoded as Decoded : codec ? textDecoderFor(codec) : right
    return { name, shared, decode, codec: shared ? undefined : codec }
  })
  const bind = binder('path', fields, (request, record) => (request.params = record))
  if (fields.every(({ shared }) => shared === undefined))
    return (request, { mapped }) => bind(request, mapped.values)
  return (request, incoming) =>
    bind(
      request,
      fields.map(({ shared }, index) => shared?.(incoming) ?? incoming.mapped.values[index]),
    )
}
