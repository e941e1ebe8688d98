import type { faults } from './faults.js'

/** What the compiler knows of a template. `fault` is `never` for a valid one. */
export interface Scanned<out Names, out Shape, out Fault = never> {
  readonly names: Names
  readonly shape: Shape
  readonly fault: Fault
}

/**
 * The compiler's twin of `scanTemplate`. It is evaluated once per template, however many types read it.
 * Templates of literals and plain variables take a short cut.
 */
export type Scan<P extends string> = P extends Unusual
  ? Thorough<P>
  : P extends `/${string}`
    ? Plain<P, never, ''>
    : Thorough<P>

type Unusual = `${string}${':' | '*' | '\\'}${string}`
type HasBrace = `${string}${'{' | '}'}${string}`
// prettier-ignore
type Punctuation =
  | '\t' | '\n' | '\r' | ' ' | '!' | '"' | '#' | '%' | '&' | "'" | '(' | ')' | '*' | '+' | ',' | '.' | '/'
  | ':' | ';' | '<' | '=' | '>' | '?' | '@' | '[' | '\\' | ']' | '^' | '`' | '{' | '|' | '}' | '~'
type BadName =
  '' | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | '-'}${string}` | `${string}${Punctuation}${string}`

/** Jumps from variable to variable, and hands over to `Parts` at anything doubtful. */
type Plain<Rest, Names, Shape extends string> = Rest extends `${infer Text}{${infer Name}}${infer Tail}`
  ? Name extends BadName | Names
    ? Doubtful<Rest, Names, Shape>
    : Text extends HasBrace
      ? Doubtful<Rest, Names, Shape>
      : Plain<Tail, Names | Name, `${Shape}${Text}{}`>
  : Rest extends HasBrace
    ? Doubtful<Rest, Names, Shape>
    : Scanned<Names, `${Shape}${Rest & string}`>

type Doubtful<Rest, Names, Shape extends string> = Parts<Rest & string, Names, Shape>

type Thorough<P extends string> = P extends `/${infer Rest}`
  ? Segment<Rest, never, '/'>
  : string extends P
    ? Scanned<string, string>
    : Segment<P, never, ''> extends Scanned<infer Names, unknown, unknown>
      ? Scanned<Names, string, ReturnType<typeof faults.noSlash<P>>>
      : never

// Any name is accepted after a fault, so that the fault is the only error that the user sees.
type Refuse<Fault> = Scanned<string, string, Fault>

/** `Rest` begins just after a slash. */
type Segment<Rest extends string, Names, Shape extends string> = Rest extends `:${infer After}`
  ? After extends `${infer Name}/${infer Tail}`
    ? Name extends BadName | Names
      ? Refuse<ColonFault<Name>>
      : Segment<Tail, Names | Name, `${Shape}{}/`>
    : After extends BadName | Names
      ? Refuse<ColonFault<After>>
      : Scanned<Names | After, `${Shape}{}`>
  : Rest extends `**/${string}`
    ? Refuse<ReturnType<typeof faults.earlyCatchAll<'**'>>>
    : Parts<Rest, Names, Shape>

type ColonFault<Text extends string> = Text extends BadName
  ? Text extends `${infer Name}(${infer Constraint})`
    ? Name extends BadName
      ? ReturnType<typeof faults.mixedColon<Text>>
      : ReturnType<typeof faults.constrainedColon<Name, Constraint>>
    : Text extends `${infer Name}?`
      ? Name extends BadName
        ? ReturnType<typeof faults.mixedColon<Text>>
        : ReturnType<typeof faults.optionalColon<Name>>
      : ReturnType<typeof faults.mixedColon<Text>>
  : ReturnType<typeof faults.repeated<Text>>

/** Moves to the next slash or the next variable, whichever comes first. */
type Parts<Rest extends string, Names, Shape extends string> = Rest extends `${infer Text}/${infer Tail}`
  ? Text extends HasBrace
    ? Open<Rest, Names, Shape>
    : Segment<Tail, Names, `${Shape}${Text}/`>
  : Rest extends HasBrace
    ? Open<Rest, Names, Shape>
    : Scanned<Names, `${Shape}${Rest}`>

type Open<Rest extends string, Names, Shape extends string> = Rest extends `${infer Text}{${infer After}`
  ? Text extends HasBrace
    ? Refuse<typeof faults.unopened>
    : Braces<After> extends [infer Body extends string, infer Tail extends string]
      ? Variable<Body, Tail, Names, `${Shape}${Text}`>
      : Refuse<typeof faults.unclosed>
  : Refuse<typeof faults.unopened>

/** `'id:\\d{2}}/x'` gives `['id:\\d{2}', '/x']`, and an unclosed brace gives `undefined`. */
type Braces<Rest extends string> = Rest extends `${infer Body}}${infer Tail}`
  ? Body extends `${string}${'{' | '/'}${string}` | `${string}\\`
    ? Balance<Rest, '', []>
    : [Body, Tail]
  : undefined

type Balance<Rest, Body extends string, Depth extends unknown[]> = Rest extends `${infer Next}${infer Tail}`
  ? Next extends '}'
    ? Depth extends [unknown, ...infer Outer]
      ? Balance<Tail, `${Body}}`, Outer>
      : [Body, Tail]
    : Next extends '/'
      ? undefined
      : Rest extends `\\${infer Escaped}${infer After}`
        ? Balance<After, `${Body}\\${Escaped}`, Depth>
        : Balance<Tail, `${Body}${Next}`, Next extends '{' ? [unknown, ...Depth] : Depth>
  : undefined

type Variable<
  Body extends string,
  Tail extends string,
  Names,
  Shape extends string,
> = Body extends `*${infer Name}`
  ? CatchAll<Name, Tail, Names, Shape>
  : Body extends `${infer Name}:${infer Constraint}`
    ? Name extends BadName | Names
      ? Refuse<NameFault<Name>>
      : Constraint extends ''
        ? Refuse<ReturnType<typeof faults.emptyConstraint<Name>>>
        : Parts<Tail, Names | Name, `${Shape}{:${Constraint}}`>
    : Body extends BadName | Names
      ? Refuse<NameFault<Body>>
      : Parts<Tail, Names | Body, `${Shape}{}`>

type CatchAll<Body extends string, Tail, Names, Shape extends string> = Body extends `${infer Name}:${string}`
  ? Refuse<
      Name extends BadName | Names ? NameFault<Name> : ReturnType<typeof faults.constrainedCatchAll<Name>>
    >
  : Body extends BadName | Names
    ? Refuse<NameFault<Body>>
    : [Shape, Tail] extends [`${string}/`, '' | `/${string}`]
      ? Tail extends ''
        ? Scanned<Names | Body, `${Shape}**`>
        : Refuse<ReturnType<typeof faults.earlyCatchAll<`{*${Body}}`>>>
      : Refuse<ReturnType<typeof faults.partialCatchAll<Body>>>

type NameFault<Name extends string> = Name extends ''
  ? typeof faults.unnamed
  : Name extends `${string}{${string}`
    ? typeof faults.nested
    : Name extends BadName
      ? ReturnType<typeof faults.badName<Name>>
      : ReturnType<typeof faults.repeated<Name>>
