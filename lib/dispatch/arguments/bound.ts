import { left, right } from 'fp-ts/lib/Either.js'
import { isCodec, type Codec } from '../../codec/codec.js'
import type { Decoded } from '../../codec/decode/decode.js'
import { isPending } from '../../codec/decode/pending.js'
import {
  declaresField,
  fieldsDecoderFor,
  nestedDecoderFor,
  objectOf,
  submittedValues,
  usualQueryDecoderFor,
  type Field,
} from '../../codec/form/fields.js'
import { matrixOf } from '../../path/match/request-path.js'
import { attempted, isAttempt } from '../../router/route/attempt.js'
import type { Fields } from '../../router/route/spec.js'
import type { DecodedRequest } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'
import { errorsIn, malformed, type Resolver, type Position } from './resolver.js'

// Sources whose pairs bind together to one codec: the query and the matrix parameters.

interface Binding {
  readonly codec: Codec
  readonly isAttempted: boolean
}

const bindingOf = (part: Fields | Codec): Binding => {
  const inner = attempted(part)
  return { codec: isCodec(inner) ? inner : objectOf(inner), isAttempted: isAttempt(part) }
}

const bound = (
  source: 'query' | 'matrix',
  { codec, isAttempted }: Binding,
  { limits }: Position,
  decoderFor: typeof fieldsDecoderFor,
  pairsOf: (incoming: Incoming, isDeclared: (name: string) => boolean) => readonly Field[],
): Resolver => {
  const decode = decoderFor(codec, limits)
  const isDeclared = declaresField(codec, limits)
  const bind = (request: DecodedRequest, pairs: readonly Field[], decoded: Decoded): ReturnType<Resolver> => {
    if (decoded._tag === 'Right') request[source] = isAttempted ? decoded : decoded.right
    else if (isPending(decoded)) return decoded.settled.then((known) => bind(request, pairs, known))
    else if (!isAttempted) return errorsIn(source, decoded.left)
    else
      request[source] = left({
        errors: errorsIn(source, decoded.left),
        submitted: submittedValues(pairs, limits),
      })
    return undefined
  }
  return (request, incoming) => {
    let pairs: readonly Field[]
    try {
      pairs = pairsOf(incoming, isDeclared)
    } catch (thrown) {
      return malformed(source, thrown)
    }
    return bind(request, pairs, decode(pairs))
  }
}

export const queryResolver = (query: Fields | Codec, position: Position): Resolver => {
  const binding = bindingOf(query)
  const decodeUsual = usualQueryDecoderFor(binding.codec, position.limits)
  const resolveAny = bound('query', binding, position, nestedDecoderFor, ({ request }, isDeclared) =>
    request.query(position.limits.parameters, isDeclared),
  )
  const { isAttempted } = binding
  return (request, incoming, context) => {
    const { url, path } = incoming.request
    const record = decodeUsual(url, path.length + 1)
    if (record === undefined) return resolveAny(request, incoming, context)
    request.query = isAttempted ? right(record) : record
    return undefined
  }
}

export const matrixResolver = (matrix: Fields, position: Position): Resolver =>
  bound('matrix', bindingOf(matrix), position, fieldsDecoderFor, ({ request }) => matrixOf(request.path))
