import type { Either, Left, Right } from 'fp-ts/lib/Either.js'
import type { Codec } from '../../codec/codec.js'
import type { CustomResponse, ServerResponse } from '../../http/message/response.js'
import type { ProblemDetails } from '../../http/problem/problem-details.js'
import type { UnnamedErrors } from '../checks/error-faults.js'
import type { HeaderFaults, WithDeclaredHeaders } from '../checks/header-faults.js'
import type { JsonFaults, PlainData } from '../checks/json-faults.js'
import type { KnownOr } from '../checks/known.js'
import type { Loose, WhereMisfit } from '../checks/misfit.js'
import type { Value } from './outcome.js'

/** `{ 200: Note }` gives `ServerResponse<200, Note>`, with the decoded body. */
type Declared<Codecs, Status = keyof Codecs> = Status extends keyof Codecs
  ? ServerResponse<Literal<Status>, Codecs[Status]['_A' & keyof Codecs[Status]]>
  : never

/** The same with the wire body, and with `_headers` for the client if any are declared. */
type Sent<Codecs, Status = keyof Codecs> = Status extends keyof Codecs
  ? Codecs[Status] extends { readonly _headers: Codec }
    ? ServerResponse<Literal<Status>, Codecs[Status]['_O' & keyof Codecs[Status]]> & {
        readonly _headers: Codecs[Status]['_headers']['_O']
      }
    : ServerResponse<Literal<Status>, Codecs[Status]['_O' & keyof Codecs[Status]]>
  : never

/** The declared headers, decoded, of each status that has any. */
type Headed<Codecs, Status = keyof Codecs> = Status extends keyof Codecs
  ? Codecs[Status] extends { readonly _headers: Codec }
    ? { readonly status: Literal<Status>; readonly headers: Codecs[Status]['_headers']['_A'] }
    : never
  : never

/** `Codes.OK` and `'200'` give `200`. An enum's member would not do, since every `number` is assignable to it. */
type Literal<Status> = `${Status & (string | number)}` extends `${infer Code extends number}` ? Code : never

/** The responses that a spec declares or, when it declares none, those that were inferred. */
export type Answers<Spec, Inferred> = Spec extends { readonly responses: infer Codecs }
  ? Sent<Codecs>
  : Inferred

/** Of the responses that a spec declares, those with the statuses of `Given`. With none declared, `Given` itself. */
export type AsDeclared<Spec, Given> = Spec extends { readonly responses: infer Codecs }
  ? At<Sent<Codecs>, Given['status' & keyof Given]>
  : Given

export type Expected<Spec> = Spec extends { readonly responses: infer Codecs }
  ? Declared<Codecs>
  : ServerResponse

/**
 * The responses that a handler may give, for an endpoint or a spec.
 *
 * @example
 * const show = async (): Promise<ResponseFor<typeof readNote>> => ok(note)
 */
export type ResponseFor<Contract> = ResponseTo<
  Contract extends { readonly spec: infer Spec } ? Spec : Contract
>

type ResponseTo<Spec> = Sparse<Expected<Spec>, Headed<Spec['responses' & keyof Spec]>>

type Sparse<Response, Wanted> =
  Response extends ServerResponse<infer Status, infer Body>
    ? WithDeclaredHeaders<ServerResponse<Status, Loose<Body>>, Extract<Wanted, { readonly status: Status }>>
    : never

type HandlerAdvice = 'Return a response, such as ok(body), or a Promise, Either, Task or Reader of one.'

/**
 * The outcome itself when it holds only responses that the spec allows, and `Exempt` values; otherwise, what is
 * wrong with it. In a generic function, where that cannot be worked out, it has to be assignable to those responses, or to `Assignable`.
 */
export type Allowed<
  Outcome,
  Spec,
  Exempt = never,
  Advice = HandlerAdvice,
  Assignable = Exempt,
> = unknown extends Outcome
  ? unknown
  : [Faults<Outcome, Spec, Exempt, Advice>] extends [never]
    ? Outcome
    : NoInfer<KnownOr<Faults<Outcome, Spec, Exempt, Advice>, Giving<Expected<Spec> | Assignable>>>

type Giving<Result> =
  Result | Right<Result> | Left<unknown> | PromiseLike<Giving<Result>> | ((env: never) => Giving<Result>)

/** A message for each value, header and error of an outcome that is not allowed. */
export type Faults<Outcome, Spec, Exempt = never, Advice = HandlerAdvice> =
  | Fault<Value<Outcome>, Spec, Exempt, Advice>
  | (Spec extends BodiesOnly ? never : HeaderAndErrorFaults<Outcome, Spec, Exempt>)

/** A spec that declares no headers and no errors, which one test spares the checks of both. */
export type BodiesOnly = object & {
  readonly errors?: never
  readonly responses?: { readonly [status: number]: { readonly _A: unknown; readonly _headers?: never } }
}

export type HeaderAndErrorFaults<Outcome, Spec, Exempt = never> =
  | HeaderFaultsOfEach<Value<Outcome>, Headed<Spec['responses' & keyof Spec]>, Exempt>
  | (Spec extends { readonly errors: readonly (infer Named)[] } ? UnnamedErrors<Outcome, Named> : never)

type HeaderFaultsOfEach<Given, Wanted, Exempt> = Given extends ServerResponse
  ? number extends Given['status']
    ? never
    : HeaderFaults<Given, Wanted, Exempt>
  : never

/** The statuses and bodies alone. */
export type BodyFaults<Outcome, Spec> = Fault<Value<Outcome>, Spec, never, HandlerAdvice>

/** `Allowed` for a route, which checks headers and errors apart: the compiler reads this several times for each. */
export type AllowedBodies<Outcome, Spec> = unknown extends Outcome
  ? unknown
  : [BodyFaults<Outcome, Spec>] extends [never]
    ? Outcome
    : NoInfer<KnownOr<BodyFaults<Outcome, Spec>, Giving<Expected<Spec>>>>

type Fault<Given, Spec, Exempt, Advice> = Given extends ServerResponse
  ? Spec extends { readonly responses: unknown }
    ? Given extends Expected<Spec> | Exempt
      ? never
      : UnlessAny<Given, DeclaredFault<Given['status'], Given['body'], Expected<Spec>>>
    : Given['body'] extends PlainData
      ? never
      : UndeclaredFault<Given, Spec>
  : Given extends Exempt
    ? never
    : UnlessAny<Given, Advice>

type UnlessAny<Given, Message> = 0 extends 1 & Given ? never : Message

/** A response that renders itself, or a route that `produces` another format, may take what JSON cannot. */
type UndeclaredFault<Given extends ServerResponse, Spec> = [
  Extract<Given, CustomResponse>,
  Produced<Spec>,
] extends [CustomResponse<number, ProblemDetails>, `${string}json${string}`]
  ? `The body ${JsonFaults<Given['body']>}.`
  : never

type Produced<Spec> = Spec extends { readonly produces: readonly (infer Type)[] } ? Type : never

type DeclaredFault<
  Status extends number,
  Body,
  Responses,
  All extends number = Status,
> = Status extends unknown
  ? [At<Responses, Status>] extends [never]
    ? `${number}` extends `${Status}`
      ? 'Status of type number is not declared in responses. Give a literal, or the return type ResponseFor<typeof spec>.'
      : `Status ${Status} is not declared in responses.`
    : BodyFault<
        Status,
        Share<Body, At<Responses, Status>['body'], Loose<At<Responses, Exclude<All, Status>>['body']>>,
        At<Responses, Status>['body']
      >
  : never

/** The declared responses with these statuses. */
type At<Responses, Status> = Responses extends ServerResponse
  ? [Extract<Literal<Status>, Responses['status']>] extends [never]
    ? never
    : Responses
  : never

/**
 * Of the bodies in `ServerResponse<200 | 404, Note | Problem>`, those that no other status is declared with. Only
 * an object's codec gets this benefit of the doubt, since it would strip a body that came with the wrong status.
 */
type Share<Body, Wanted, Others> = [Exclude<Body, Others>] extends [never]
  ? Body
  : [Wanted] extends [object]
    ? Exclude<Body, Others>
    : Body

/** A 204, 205 or 304 is sent with no body, so `ServerResponse<204>` will do. A wrong codec has its own message. */
type BodyFault<Status extends number, Body, Wanted> = [Body] extends [Loose<Wanted>]
  ? never
  : [Wanted] extends [never]
    ? never
    : [Wanted, Status extends 204 | 205 | 304 ? void : Body] extends [void, void]
      ? never
      : `The ${Status} body does not fit responses[${Status}]${WhereMisfit<Body, Loose<Wanted>>}.`

/**
 * Goes beside a function whose result is `Allowed`. It cannot be part of that result: after a codec that is
 * written in place, the compiler would read it as if there were no spec.
 */
export type Guided<Outcome, Spec, Also = never> = unknown extends Outcome
  ? NoInfer<Guiding<Expected<Spec> | Also>>
  : unknown

type Guiding<Response> = (...values: never[]) => Guide<Response>

/**
 * While the outcome is still being inferred, the compiler reads a handler against this. It keeps literals and
 * tuples in a body, and an error's tag, from being widened.
 */
export type Guide<Response> =
  | Eventual<Response | Either<Response | { readonly _tag: 'any literal' }, Response>>
  | ((env: never) => Guide<Response>)

/** An `async` function is read against the promise alone, unopened, so that has the result's fields too. */
type Eventual<Result> = Result | (Result & Promise<Result>)
