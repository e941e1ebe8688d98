import { right, type Either } from 'fp-ts/lib/Either.js'
import { match } from 'ts-pattern'
import type { RawResponse } from '../../http/message/message.js'
import { isResponse, type ServerResponse } from '../../http/message/response.js'
import { problemDetails } from '../../http/problem/problem-details.js'
import { problemAsJson, problemFor } from '../../http/problem/problem.js'
import { isStatusError } from '../../http/problem/status-error.js'
import { andThen, orRescue, type Eventually } from '../eventually.js'
import type { Lifetime } from '../lifetime.js'
import { lift, noAdvice } from '../lift.js'
import { checkRawResponse } from '../middleware/refusals.js'
import { peek } from '../peek.js'
import type { Answer, Exit, Rendering } from '../pipeline.js'
import { DecodedRequest } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'
import { render, type Output } from './render.js'
import { closeIfUnsent, discard } from './streams.js'

const responseTo = (thrown: unknown, lifetime: Lifetime): ServerResponse => {
  if (isResponse(thrown)) return thrown
  if (!isStatusError(thrown) || (thrown.status >= 500 && thrown.cause !== undefined)) lifetime.fail(thrown)
  return isStatusError(thrown) ? problemFor(thrown, thrown.status, thrown.message) : problemFor(thrown, 500)
}

/** The last resort, which runs none of the application's code. */
export const bareFailure = (thrown: unknown, lifetime: Lifetime): RawResponse => {
  lifetime.fail(thrown)
  return problemAsJson(500, problemDetails(500))
}

/** Answers what was thrown and not rescued. It never throws, even when the error page does. */
export const renderThrown = (
  thrown: unknown,
  { env }: Rendering,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> =>
  orRescue(
    () => render({ response: responseTo(thrown, incoming.lifetime), env, isEncoded: true }, incoming, output),
    (second) => bareFailure(second, incoming.lifetime),
  )

const renderFailed = (
  thrown: unknown,
  answer: Answer,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> => {
  closeIfUnsent(answer.response, new DecodedRequest(incoming))
  return renderThrown(thrown, answer, incoming, output)
}

const orRenderFailed = (
  raw: Promise<RawResponse>,
  answer: Answer,
  incoming: Incoming,
  output: Output,
): Promise<RawResponse> => raw.catch((thrown) => renderFailed(thrown, answer, incoming, output))

const renderAnswer = (answer: Answer, incoming: Incoming, output: Output): Eventually<RawResponse> => {
  try {
    incoming.lifetime.unsent?.delete(answer.response.body)
    const raw = render(answer, incoming, output)
    return raw instanceof Promise ? orRenderFailed(raw, answer, incoming, output) : raw
  } catch (thrown) {
    return renderFailed(thrown, answer, incoming, output)
  }
}

const renderExit = (exit: Exit, incoming: Incoming, output: Output): Eventually<RawResponse> =>
  match(exit)
    .with({ _tag: 'Refusal' }, (refusal) => renderAnswer(refusal, incoming, output))
    .with({ _tag: 'Exception' }, ({ thrown }) => renderThrown(thrown, exit, incoming, output))
    .with({ _tag: 'DomainError' }, ({ error }) =>
      renderThrown(new Error('No recover answers this error.', { cause: error }), exit, incoming, output),
    )
    .exhaustive()

const revise = lift(
  ({ hook, raw }: { readonly hook: Rendering['advice'][number]; readonly raw: RawResponse }) => hook(raw),
  (value) => {
    if (isResponse(value)) throw value
    return right(checkRawResponse(value, 'A rendered hook'))
  },
)

const rawOrThrow = (result: Either<Exit, RawResponse>): RawResponse => {
  if (result._tag === 'Right') return result.right
  throw result.left._tag === 'Exception'
    ? result.left.thrown
    : new Error('A rendered hook failed with a Left.', { cause: peek(result.left, 'error') })
}

/** A hook refuses with a response, which is rendered in turn. Hooks outside one that fails see the error's response. */
const runRenderedHooks = (
  first: Eventually<RawResponse>,
  rendering: Rendering,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> =>
  rendering.advice.reduce<Eventually<RawResponse>>(
    (pending, hook) =>
      andThen(pending, (raw) =>
        orRescue(
          () => andThen(revise({ hook, raw }, { env: rendering.env, readAdvice: noAdvice }), rawOrThrow),
          (thrown) => {
            discard(raw.body, incoming.lifetime)
            return renderThrown(thrown, rendering, incoming, output)
          },
        ),
      ),
    first,
  )

/** Makes bytes of a pipeline's result. It never throws: a failure to render goes to the error page. */
export const renderResult = (
  result: Either<Exit, Answer>,
  incoming: Incoming,
  output: Output,
): Eventually<RawResponse> => {
  const raw =
    result._tag === 'Right'
      ? renderAnswer(result.right, incoming, output)
      : renderExit(result.left, incoming, output)
  const rendering = result._tag === 'Right' ? result.right : result.left
  return rendering.advice.length === 0 ? raw : runRenderedHooks(raw, rendering, incoming, output)
}
