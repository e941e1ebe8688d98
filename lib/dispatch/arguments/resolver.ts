import type { Codec } from '../../codec/codec.js'
import type { Decoded } from '../../codec/decode/decode.js'
import { revised } from '../../codec/decode/failure-code.js'
import type { Issue } from '../../codec/decode/issue.js'
import { diagnosisOf } from '../../formats/syntax-error.js'
import type { Limits } from '../../http/message/limits.js'
import { isStatusError } from '../../http/problem/status-error.js'
import type { Template } from '../../path/template/template.js'
import type { InputError } from '../../router/combinators/invalid.js'
import type { Layer } from '../../router/definition.js'
import type { Eventually } from '../eventually.js'
import type { Settings } from '../hosts/settings.js'
import type { Context, Exit } from '../pipeline.js'
import type { DecodedRequest } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'

/** What stops a request: its bad inputs, or the exit of a `read` hook or an argument. */
export type Objection = readonly InputError[] | Exit | undefined

/** Fills in one part of a request that nobody has seen yet. It may throw or reject. */
export type Resolver = (
  request: DecodedRequest,
  incoming: Incoming,
  context: Context,
) => Eventually<Objection>

/** Where in a route a handler or an interceptor stands. */
export interface Position {
  readonly template: Template
  readonly limits: Limits
  readonly settings: Settings
  /** The layers around it, outermost first. */
  readonly outside: readonly Layer[]
  /** The route's one decoder for a path variable and a codec, if several steps ask for that pair. */
  readonly sharedVariable: (name: string, codec: Codec) => ((incoming: Incoming) => Decoded) | undefined
}

/** Issues as errors of one source, below the named field if there is one. */
export const errorsIn = (
  source: InputError['source'],
  issues: readonly Issue[],
  name = '',
): readonly InputError[] =>
  issues.map((issue) => {
    const dot = name !== '' && issue.path !== '' && !issue.path.startsWith('[') ? '.' : ''
    return revised(issue, { source, ...issue, path: name + dot + issue.path })
  })

const sentences = new WeakMap<InputError, string>()

/** What an error about a whole source says, in place of "expected …". */
export const sentenceOf = (error: InputError): string | undefined => sentences.get(error)

/** The errors of a codec that was given no body at all. */
export const missingBody = (issues: readonly Issue[]): readonly InputError[] => {
  const errors = errorsIn('body', issues)
  for (const error of errors) sentences.set(error, `The body is empty: expected ${error.expected}`)
  return errors
}

/** Malformed text is an input error like any other. What is too large or of a wrong type keeps its status. */
export const malformed = (source: InputError['source'], thrown: unknown): readonly InputError[] => {
  if (!isStatusError(thrown) || thrown.status !== 400) throw thrown
  const { sentence, expected } = diagnosisOf(thrown) ?? {
    sentence: thrown.message || `The ${source} cannot be read.`,
    expected: `a well-formed ${source}${thrown.message && ` (${thrown.message.replace(/\.$/, '')})`}`,
  }
  const error = { source, path: '', expected }
  sentences.set(error, sentence)
  return [error]
}

const join = (first: Objection, second: Objection): Objection => {
  if (first === undefined || second === undefined) return first ?? second
  return '_tag' in first ? first : '_tag' in second ? second : [...first, ...second]
}

const both = (first: Resolver, second: Resolver): Resolver => {
  const goOn = async (
    objection: Eventually<Objection>,
    ...inputs: Parameters<Resolver>
  ): Promise<Objection> => join(await objection, await second(...inputs))
  return (request, incoming, context) => {
    const objection = first(request, incoming, context)
    return objection === undefined
      ? second(request, incoming, context)
      : goOn(objection, request, incoming, context)
  }
}

/** Runs every resolver, so that one answer can list all that is wrong. */
export const allOf = (resolvers: readonly Resolver[]): Resolver =>
  resolvers.length === 0 ? () => undefined : resolvers.reduce(both)
