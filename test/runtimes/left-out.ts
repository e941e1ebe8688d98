const noDisk = 'workerd has no disk to serve files from.'
const noEta = 'Eta compiles templates with new Function, which workerd forbids.'
const noKyrgyz = 'Intl has no date formats for Kyrgyz here.'

type Exception = [path: string, title: string, reason: string]

const kyrgyzDates: Exception[] = [
  ['test/web/locale/formats', 'a date is read as its locale writes it', noKyrgyz],
  ['test/web/locale/formats', 'what format writes is read back', noKyrgyz],
]

const openApiValidator: Exception = [
  'test/auth/guards',
  'a guard documents its scheme',
  'The OpenAPI validator reads files that a bundle lacks.',
]

/**
 * The cases that a runtime cannot run: the start of a file's path, the start of a case's title (empty for all of
 * them), and why. A case that starts Fastify is left out too, on every runtime.
 */
export const leftOut: Record<string, Exception[]> = {
  Bun: [
    openApiValidator,
    [
      'test/path/template/template',
      'other faults name their cure',
      "It quotes V8's words for a bad pattern.",
    ],
  ],
  Deno: [
    openApiValidator,
    ...kyrgyzDates,
    [
      'test/web/static/fingerprinted',
      'an edit changes the URL',
      "Deno gives a file's time of change in whole seconds.",
    ],
  ],
  workerd: [
    openApiValidator,
    ['test/web/static/', '', noDisk],
    ['test/web/ranges/', 'bytes, downloads, sized streams and static files', noDisk],
    ['test/dispatch/mapping/trailing-slash', "a folder's welcome page", noDisk],
    ['test/web/views/interceptor-order', '', noEta],
    ['test/members', 'views see the members', noEta],
    ['test/codec/usual-query', '', 'workerd forbids new Function, so every query takes the general decoder.'],
    ['test/dispatch/on-handled', 'onHandled is told', "workerd's clock stands still while code runs."],
    ...kyrgyzDates,
  ],
}
