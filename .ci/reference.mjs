// Writes the API reference to reference/, with one module for each entry point in tsconfig.json's `paths`.
import { resolve } from 'node:path'
import { Application, Converter, ReflectionKind } from 'typedoc'
import ts from 'typescript'

const { paths } = ts.readConfigFile('tsconfig.json', ts.sys.readFile).config.compilerOptions
const importNames = new Map(Object.entries(paths).map(([name, [file]]) => [resolve(file), name]))

const typedoc = await Application.bootstrap({
  entryPoints: [...importNames.keys()],
  tsconfig: 'tsconfig.build.json',
  readme: 'none',
  sortEntryPoints: false,
  navigation: { includeFolders: false },
  groupOrder: ['Functions', 'Variables', 'Classes', '*'],
  useFirstParagraphOfCommentAsSummary: true,
  disableSources: true,
  excludeExternals: true,
  // Public types are built from helper types that users never name.
  validation: { notExported: false },
})

/** What is for the compiler only says so in its comment, or is a field like `_routes`. `_tag` is real. */
const isForCompiler = (reflection) =>
  reflection.comment?.summary[0]?.text.startsWith('For the compiler only') ||
  (reflection.kindOf(ReflectionKind.Property) && /^_(?!tag$)/.test(reflection.name))

typedoc.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const member of Object.values(project.reflections).filter(isForCompiler))
    project.removeReflection(member)
})

const project = typedoc.converter.convert(
  typedoc
    .getDefinedEntryPoints()
    .map((entry) => ({ ...entry, displayName: importNames.get(resolve(entry.sourceFile.fileName)) })),
)
for (const variable of project.getReflectionsByKind(ReflectionKind.Variable)) {
  const { type } = variable
  if (type?.package === 'routefn' && type.reflection === undefined)
    typedoc.logger.error(`The type of ${variable.name} is not exported, so its page would show nothing.`)
}
typedoc.validate(project)
await typedoc.generateDocs(project, 'reference')
if (typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exitCode = 1
