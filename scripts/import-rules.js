/** ESLint rules on which file may import which. Imports of types and `import()` count like any other. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const sourceFile = (importer, specifier) => resolve(dirname(importer), specifier).replace(/\.js$/, '.ts');

/** A rule from a function that, for one file, gives what is wrong with importing another, if anything. */
const importRule = (checkerFor) => ({
  meta: { type: 'problem', schema: false },
  create(context) {
    const root = join(context.cwd, 'src');
    const nameOf = (file) => relative(root, file).replaceAll(sep, '/');
    const faultOf = checkerFor(context.filename, nameOf, context.options[0]);
    const check = (node) => {
      const specifier = node.source?.value ?? node.source?.quasis?.[0].value.cooked;
      const message = specifier?.startsWith('.') && faultOf(sourceFile(context.filename, specifier));
      if (message) context.report({ node, message });
    };
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType':
        check,
    };
  },
});

/** A rule on the two paths below `src/`. */
const pathRule = (faultOf) =>
  importRule((file, nameOf, options) => (imported) => faultOf(nameOf(file), nameOf(imported), options));

/** The files that lie directly in `src/` are each a layer's member by their own name. */
const folderOf = (path) => path.split('/')[0];

const layers = pathRule((importer, imported, rows) => {
  const [from, to] = [importer, imported].map(folderOf);
  const [own, other] = [from, to].map((folder) => rows.findIndex((row) => row.includes(folder)));
  if (own < 0 || other < 0) return `${own < 0 ? from : to} is in no layer. Add it in eslint.config.js.`;
  return from !== to && other >= own && `${from} may import only from the layers below it, and not ${to}.`;
});

const entries = pathRule((importer, imported, folders) => {
  const folder = folderOf(imported);
  const isFromOutside = folders.includes(folder) && folderOf(importer) !== folder;
  return isFromOutside && imported !== `${folder}/index.ts` && `Import ${folder} through its index.ts.`;
});

const hidden = pathRule((importer, imported, folders) => {
  const folder = folderOf(imported);
  return folders.includes(folder) && `${folderOf(importer)} may not import ${folder}. Call a capability.`;
});

const scanned = new Map();

function importsOf(file) {
  const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) return [];
  if (scanned.get(file)?.modified !== modified) {
    const imports = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => sourceFile(file, fileName));
    scanned.set(file, { modified, imports });
  }
  return scanned.get(file).imports;
}

const noCircle = importRule((file, nameOf) => {
  const leadNowhere = new Set();
  return (imported) => {
    const paths = new Map([[imported, [file, imported]]]);
    for (const [last, path] of paths) {
      if (last === file) return `A circle of imports: ${path.map(nameOf).join(' → ')}`;
      for (const next of importsOf(last))
        if (!paths.has(next) && !leadNowhere.has(next)) paths.set(next, [...path, next]);
    }
    for (const reached of paths.keys()) leadNowhere.add(reached);
    return undefined;
  };
});

export default { rules: { layers, entries, hidden, 'no-circle': noCircle } };
