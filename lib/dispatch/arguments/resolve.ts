import { left, right, toUnion, type Either } from 'fp-ts/lib/Either.js'
import { isResponse } from '../../http/message/response.js'
import type { InputError } from '../../router/combinators/invalid.js'
import type { ArgumentDefinition, RouteSpec } from '../../router/route/spec.js'
import { andThen, type Eventually } from '../eventually.js'
import { exception, refusal, renderingIn, untyped } from '../lift.js'
import { invalidInputHandler } from './invalid.js'
import type { Context, Exit, Kleisli } from '../pipeline.js'
import { DecodedRequest } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'
import { bodyResolver } from './body.js'
import { matrixResolver, queryResolver } from './bound.js'
import { cookiesResolver, headersResolver, signedCookiesResolver } from './named.js'
import { rawBodyResolver } from './raw-body.js'
import { allOf, type Objection, type Position, type Resolver } from './resolver.js'
import { paramsResolver } from './variables.js'

const argumentResolver = (
  name: string,
  { spec, resolve }: ArgumentDefinition,
  position: Position,
): Resolver => {
  const readInputs = resolverFor(spec, position)
  return (request, incoming, context) => {
    const own = new DecodedRequest(incoming)
    return andThen(readInputs(own, incoming, context), (objection) => {
      if (objection !== undefined) return objection
      return andThen(untyped(resolve)(own), (given): Objection => {
        const resolved = given as Either<unknown, unknown> | undefined
        const refused = resolved?._tag === 'Left' ? resolved.left : resolved
        if (isResponse(refused)) return toUnion(refusal(refused, renderingIn(context.env)))
        if (resolved?._tag === 'Left') return [resolved.left as InputError]
        if (resolved?._tag !== 'Right')
          throw new TypeError(`The argument "${name}" gave no Either. Return E.right(value).`)
        request.args = { ...(request.args as object), [name]: resolved.right }
        return undefined
      })
    })
  }
}

/** One resolver for all that a spec declares. A source that it does not declare is never parsed. */
const resolverFor = (spec: RouteSpec, position: Position): Resolver =>
  allOf(
    [
      position.template.variables.length > 0 ? paramsResolver(spec, position) : undefined,
      spec.matrix && matrixResolver(spec.matrix, position),
      spec.query && queryResolver(spec.query, position),
      spec.headers && headersResolver(spec.headers),
      spec.cookies && cookiesResolver(spec.cookies, position),
      spec.signedCookies && signedCookiesResolver(spec.signedCookies, position),
      spec.rawBody ? rawBodyResolver(position) : undefined,
      ...Object.entries(spec.args ?? {}).map(([name, argument]) =>
        argumentResolver(name, argument, position),
      ),
      spec.body && bodyResolver(spec.body, spec, position),
    ].filter((resolver) => resolver !== undefined),
  )

/** Decodes what a spec declares, or refuses the request. */
export const argumentsFor = (spec: RouteSpec, position: Position): Kleisli<Incoming, DecodedRequest> => {
  const resolve = resolverFor(spec, position)
  const refuse = invalidInputHandler(position.outside)
  const conclude = (
    objection: Objection,
    request: DecodedRequest,
    context: Context,
  ): Eventually<Either<Exit, DecodedRequest>> => {
    if (objection === undefined) return right(request)
    return '_tag' in objection ? left(objection) : refuse([objection, request], context)
  }
  const concludeLater = (
    objection: Promise<Objection>,
    request: DecodedRequest,
    context: Context,
  ): Promise<Either<Exit, DecodedRequest>> =>
    objection.then(
      (known) => conclude(known, request, context),
      (thrown) => exception(thrown, renderingIn(context.env)),
    )
  return (incoming, context) => {
    const request = new DecodedRequest(incoming)
    try {
      const objection = resolve(request, incoming, context)
      return objection instanceof Promise
        ? concludeLater(objection, request, context)
        : conclude(objection, request, context)
    } catch (thrown) {
      return exception(thrown, renderingIn(context.env))
    }
  }
}
