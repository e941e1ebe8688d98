// Routes and their composition
export { del, get, handle, head, options, patch, post, put, route } from './router/route/route.js'
export type { HandlerFunction, RouteBuilder } from './router/route/route.js'
export type { ResponseFor } from './router/route/declared.js'
export { endpoint } from './router/route/endpoint.js'
export type { Endpoint } from './router/route/endpoint.js'
export { orElse, router } from './router/combinators/combine.js'
export { getMonoid } from './router/combinators/monoid.js'
export { local } from './router/combinators/local.js'
export type { LocalStep } from './router/combinators/local.js'
export { nest } from './router/combinators/nest.js'
export type { NestStep } from './router/combinators/nest.js'
export { provide } from './router/combinators/provide.js'
export type { ProvideStep } from './router/combinators/provide.js'
export { and, hasHeader, hasQuery, not, or, predicate } from './router/route/predicate.js'
export type { Predicate, RequestHead } from './router/route/predicate.js'
export type { RouterFunction, Signature } from './router/router-function.js'
export type { RouteDefinition } from './router/definition.js'
export type { InterceptorSpec, RouteSpec } from './router/route/spec.js'
export type {
  ErrorsOf,
  NeedsOf,
  ParamsOf,
  RequestOf,
  ResponsesOf,
  RouteKey,
} from './router/checks/inspect.js'

// Links
export { links } from './router/links/links.js'
export type { Links, RequestLinks } from './router/links/links.js'
export type { Href } from './http/message/redirect.js'

// Inputs
export { binary, byteStream, eventsOf, ndjsonOf, uploadedFile } from './codec/codecs/content.js'
export { textEvents } from './codec/codecs/text-events.js'
export { dateIn } from './codec/codecs/date.js'
export type { DateCodec } from './codec/codecs/date.js'
export { expected } from './codec/codecs/expected.js'
export { optional, withDefault } from './codec/codecs/optional.js'
export type { DefaultCodec, OptionalCodec } from './codec/codecs/optional.js'
export { argument } from './router/route/argument.js'
export type { Argument } from './router/route/argument.js'
export { attempt } from './router/route/attempt.js'
export type { Attempt, Rejected } from './router/route/attempt.js'
export type { HandlerRequest, ServerRequest } from './router/route/inputs.js'
export type { BaseRequest } from './http/message/request.js'
export type { UploadedFile } from './http/body/uploaded-file.js'

// Responses
export { created, customResponse, noContent, ok, status, withStatus } from './http/message/response.js'
export type { CustomResponse, RenderContext, ServerResponse } from './http/message/response.js'
export { withCookie, withHeaders, withoutCookie } from './http/headers/headers.js'
export type { HeaderSetTo, HeadersSet } from './http/headers/header-values.js'
export { response } from './router/route/response.js'
export type { DeclaredResponse, DeclaredResponseWithHeaders } from './router/route/response.js'
export type { CookieOptions } from './http/headers/cookie-options.js'
export { bytes, stream, text } from './http/message/content.js'
export { download } from './http/message/download.js'
export { events } from './http/stream/events.js'
export type { ServerEvent } from './http/stream/events.js'
export { ndjson } from './http/stream/ndjson.js'
export { redirect } from './http/message/redirect.js'
export { envelope } from './router/combinators/envelope.js'
export type { EnvelopeStep } from './router/combinators/envelope.js'

// Interceptors
export { around } from './router/interceptor/around.js'
export type { Downstream, Next, PassingError } from './router/interceptor/around.js'
export { chain } from './router/interceptor/chain.js'
export { intercept } from './router/interceptor/intercept.js'
export type { InterceptStep } from './router/interceptor/intercept.js'
export { interceptor } from './router/interceptor/interceptor.js'
export type { Completion, InnerResponse, Interceptor } from './router/interceptor/interceptor.js'
export { scoped } from './router/interceptor/scoped.js'
export { timeout } from './router/interceptor/timeout.js'

// Errors
export { Problem } from './codec/codecs/problem.js'
export { problem } from './http/problem/problem.js'
export type { ErrorPage, ProblemDetails } from './http/problem/problem-details.js'
export { StatusError } from './http/problem/status-error.js'
export { onInvalid } from './router/combinators/invalid.js'
export type {
  InputError,
  InvalidInput,
  InvalidResponse,
  OnInvalidStep,
} from './router/combinators/invalid.js'
export { recover } from './router/combinators/recover.js'
export type { RecoverStep } from './router/combinators/recover.js'
export { rescue } from './router/combinators/rescue.js'
export type { RescueStep } from './router/combinators/rescue.js'

// Dispatching
export { dispatcher } from './dispatch/hosts/dispatcher.js'
export type { DispatcherOptions } from './dispatch/hosts/settings.js'
export { defaultConverters } from './formats/conversion.js'
export type { Converter, ReadContext } from './formats/converter.js'
export type { Limits } from './http/message/limits.js'
export type { RawRequest, RawResponse } from './http/message/message.js'
