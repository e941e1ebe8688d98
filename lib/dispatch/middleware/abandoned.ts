import type { Either } from 'fp-ts/lib/Either.js'
import { status } from '../../http/message/response.js'
import { refusal, renderingIn } from '../lift.js'
import { fromHandler, type Answer, type Exit, type Handler, type Kleisli } from '../pipeline.js'
import { type DecodedRequest, incomingOf } from '../request/decoded-request.js'
import type { Incoming } from '../request/incoming.js'

/** The rest of the pipeline, as an interceptor sees it: from its own decoded request. */
export type Rest = Kleisli<DecodedRequest, Answer>

/** Runs the rest only if somebody still waits for it when its turn comes. */
export const unlessAbandoned = (next: Handler): Rest => {
  const run = fromHandler(next)
  return (request, context) => {
    const incoming = incomingOf(request)
    const isAbandoned = incoming.lifetime.isOver || incoming.timeout?.isAborted
    return isAbandoned ? refusal(status(499), renderingIn(context.env)) : run(incoming, context)
  }
}

/** For a result that came too late to be used: nothing else would tell of its failure. */
export const reportLate = (result: Either<Exit, Answer>, { lifetime, timeout }: Incoming): void => {
  if (result._tag === 'Left' && result.left._tag === 'Exception') lifetime.fail(result.left.thrown, timeout)
}
