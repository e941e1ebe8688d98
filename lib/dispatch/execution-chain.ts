import type { RouteDefinition } from '../router/definition.js'
import { stagesOf } from '../router/definition.js'
import type { Position } from './arguments/resolver.js'
import { sharedVariables } from './arguments/variables.js'
import { handlerFunctionAdapter } from './handler-function-adapter.js'
import { withLimits, type Settings } from './hosts/settings.js'
import { exception, refusal, renderingIn, requireResponse } from './lift.js'
import { missResponse } from './mapping/miss-response.js'
import type { Miss } from './mapping/miss.js'
import { middlewareFor } from './middleware/layers.js'
import { chain, fromHandler, type Answer, type Kleisli } from './pipeline.js'
import { alwaysHooks, sharedLayers } from './render/always.js'
import { encodingFor } from './render/encoding.js'
import type { Output } from './render/render.js'
import { Writer } from './render/writer.js'
import type { Incoming } from './request/incoming.js'
import { warnAboutRoute } from './route-warnings.js'
import type { Lookup } from './router-function-mapping.js'

/** As in Spring: a handler inside its middleware. With it goes how its results are written. */
export interface ExecutionChain {
  readonly handle: Kleisli<Incoming, Answer>
  readonly output: Output
  /** Whether a `complete` hook wants the request's duration. */
  readonly isTimed: boolean
}

const outputOf = (
  route: RouteDefinition | undefined,
  settings: Settings,
  forward: Output['forward'],
): Output => {
  const spec = route?.spec ?? {}
  const encoding = encodingFor(spec)
  return {
    encoding,
    writer: new Writer(spec.produces, encoding, settings.conversion),
    always: alwaysHooks(route, settings),
    forward,
  }
}

const routeChain = (
  route: RouteDefinition,
  settings: Settings,
  forward: Output['forward'],
): ExecutionChain => {
  warnAboutRoute(route)
  const { layers, template, spec } = route
  const output = outputOf(route, settings, forward)
  const common = {
    template,
    settings,
    limits: withLimits(settings.limits, spec.limits),
    sharedVariable: sharedVariables(route),
  }
  const at = (depth: number): Position => ({ ...common, outside: layers.slice(0, depth) })
  const middleware = chain(...layers.map((layer, depth) => middlewareFor(layer, at(depth))))
  return {
    handle: fromHandler(middleware(handlerFunctionAdapter(route, at(layers.length), output.encoding))),
    output,
    isTimed: stagesOf(route).some(({ complete }) => complete !== undefined),
  }
}

const missHandler =
  (miss: Miss): ExecutionChain['handle'] =>
  ({ request }, { env }) => {
    try {
      return refusal(
        requireResponse(missResponse(miss, request.method), 'A preflight hook'),
        renderingIn(env),
      )
    } catch (thrown) {
      return exception(thrown, renderingIn(env))
    }
  }

/** A route's chain is composed once, at its first request, so that start-up pays nothing for it. */
export const executionChains = (
  routes: readonly RouteDefinition[],
  settings: Settings,
  forward: Output['forward'],
): ((found: Lookup) => ExecutionChain) => {
  const composed = new Array<ExecutionChain | undefined>(routes.length).fill(undefined)
  const routeless = outputOf(undefined, settings, forward)
  const everywhere = sharedLayers(routes)

  const missChain = (miss: Miss): ExecutionChain => {
    const near =
      miss._tag === 'NearMiss' ? miss.near[0]?.route : miss._tag === 'Direct' ? undefined : everywhere
    return {
      handle: missHandler(miss),
      output: { ...routeless, always: alwaysHooks(near, settings) },
      isTimed: false,
    }
  }

  return (found) => {
    if (found._tag === 'Left') return missChain(found.left)
    const { order, route } = found.right.candidate
    try {
      return (composed[order] ??= routeChain(route, settings, forward))
    } catch (thrown) {
      // From a codec that cannot be compiled.
      return missChain({ _tag: 'Thrown', thrown })
    }
  }
}
