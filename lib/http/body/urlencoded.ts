import { decodeText, decoderFor } from './charset.js'
import { StatusError } from '../problem/status-error.js'

type Unescape = (text: string) => string

const [percent, ampersand, plus, equalsSign] = [37, 38, 43, 61]

const hexDigit = (code: number): number => (code & 15) + (code > 57 ? 9 : 0)

/** For ASCII text whose escapes are well formed. */
const bytesOf = (run: string, into: Uint8Array): Uint8Array => {
  let length = 0
  for (let at = 0; at < run.length; at++) {
    const code = run.charCodeAt(at)
    into[length++] =
      code === percent ? hexDigit(run.charCodeAt(++at)) * 16 + hexDigit(run.charCodeAt(++at)) : code
  }
  return into.subarray(0, length)
}

const brokenEscape = /%(?![\da-f]{2})/i

const unescapeIn = (charset: string): Unescape => {
  const decoder = decoderFor(charset)
  if (decoder.encoding === 'utf-8') return decodeURIComponent
  // In GBK and its like the second byte of a character may stand unescaped; in UTF-16 a letter is no byte.
  const wide = decoder.encoding.startsWith('utf-16')
  const runs = wide ? /(?:%..)+/g : /%[^\x80-\uffff]+/g
  return (text) => {
    if (brokenEscape.test(text)) throw new URIError('Malformed escape.')
    const scratch = new Uint8Array(text.length)
    // A call of the decoder costs as much as a hundred bytes, and only so many short runs can differ.
    const short = new Map<string, string>()
    return text.replace(runs, (run) => {
      const known = short.get(run)
      if (known !== undefined) return known
      const bytes = bytesOf(run, scratch)
      const decoded = wide ? decodeText(bytes, charset) : decoder.decode(bytes)
      if (run.length <= 4) short.set(run, decoded)
      return decoded
    })
  }
}

const decodeComponent = (encoded: string, unescape: Unescape): string | undefined => {
  const text = encoded.includes('+') ? encoded.replaceAll('+', ' ') : encoded
  if (!text.includes('%')) return text
  try {
    return unescape(text)
  } catch {
    return undefined
  }
}

/** Enough of an undecodable name to tell which declared one it stands below. */
const bracketed = (name: string): string => name.replace(/%5B/gi, '[').replace(/%5D/gi, ']')

/** Only a name that is plainly one is repeated to the client. */
const undecodable = (name: string, pair: string, charset: string | undefined): StatusError => {
  const subject = /^[\w.[\]-]{1,64}$/.test(name) ? `The parameter "${name}"` : 'A parameter'
  return new StatusError(
    400,
    brokenEscape.test(pair)
      ? `${subject} has a malformed percent-escape: write a literal "%" as "%25".`
      : `${subject} has percent-escaped bytes that are invalid in its charset, ${decoderFor(charset).encoding.toUpperCase()}.`,
  )
}

/**
 * The pairs of a query or a form, in order. `charset` is that of the escaped bytes: UTF-8 by default. A pair that
 * cannot be decoded is a 400 if its name `isDeclared`, as by default, and is otherwise left out.
 */
export const parseUrlEncoded = (
  text: string,
  maxParameters: number,
  charset?: string,
  isDeclared?: (name: string) => boolean,
): Array<[string, string]> => {
  const unescape = charset === undefined ? decodeURIComponent : unescapeIn(charset)
  const plain = !text.includes('%') && !text.includes('+')
  const pairs: Array<[string, string]> = []
  // The next `=` is remembered, so that a run of names without one is not searched again for each.
  let equals = -1
  let count = 0
  for (let start = 0, end: number; start < text.length; start = end + 1) {
    end = text.indexOf('&', start)
    if (end === -1) end = text.length
    if (end === start) continue
    if (++count > maxParameters)
      throw new StatusError(400, `There are too many parameters: the limit is ${maxParameters}.`)
    if (equals < start) equals = text.indexOf('=', start)
    if (equals === -1) equals = text.length
    const name = text.slice(start, Math.min(equals, end))
    const value = equals < end ? text.slice(equals + 1, end) : ''
    const key = plain ? name : decodeComponent(name, unescape)
    const decoded = plain ? value : decodeComponent(value, unescape)
    if (key !== undefined && decoded !== undefined) pairs.push([key, decoded])
    else if (isDeclared?.(key ?? bracketed(name)) ?? true)
      throw undecodable(key ?? '', text.slice(start, end), charset)
  }
  return pairs
}

/** The place in `names` of the one that stands at `start`, before an `=`. */
const nameAt = (text: string, start: number, names: readonly string[]): number => {
  for (let position = 0; position < names.length; position++) {
    const name = names[position] as string
    const end = start + name.length
    if (end < text.length && text.charCodeAt(end) === equalsSign && text.startsWith(name, start))
      return position
  }
  return -1
}

const isPlainName = (name: string): boolean => !/[%&+=]/.test(name)

/**
 * Reads the values of some names from the query that begins at `from`, with no list of pairs between. It gives
 * `undefined`, and leaves the query to `parseUrlEncoded`, unless each stands at most once, as `name=value` and well
 * formed, and every other name `isIgnored`.
 */
export const valuesReaderFor = (
  names: readonly string[],
  maxParameters: number,
  isIgnored: (name: string) => boolean,
): ((url: string, from: number) => readonly (string | undefined)[] | undefined) => {
  const isOther = (pair: string): boolean => {
    const [name = ''] = pair.split('=', 1)
    return isPlainName(name) && !names.includes(name) && isIgnored(name)
  }
  if (!names.every(isPlainName)) return () => undefined
  return (url, from) => {
    const values = new Array<string | undefined>(names.length)
    for (let start = from, count = 1, end: number; start < url.length; start = end + 1, count++) {
      if (count > maxParameters) return undefined
      const position = nameAt(url, start, names)
      const valueStart = position < 0 ? start : start + (names[position] as string).length + 1
      let isEscaped = false
      for (end = valueStart; end < url.length; end++) {
        const code = url.charCodeAt(end)
        if (code === ampersand) break
        if (code === percent || code === plus) isEscaped = true
      }
      const text = url.slice(valueStart, end)
      if (position < 0) {
        if (isOther(text)) continue
        return undefined
      }
      const value = isEscaped ? decodeComponent(text, decodeURIComponent) : text
      if (value === undefined || values[position] !== undefined) return undefined
      values[position] = value
    }
    return values
  }
}
