// ESLint rules for the shape of src. Those of eslint-plugin-import overlook imports of types.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const SOURCES = resolve(import.meta.dirname, '../src');

/** The source file that an import names, if it is one of ours. */
function target(file, specifier) {
  const path = `${resolve(dirname(file), specifier)}.ts`;
  return specifier.startsWith('.') && existsSync(path) ? path : undefined;
}

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(
      file,
      importedFiles.flatMap(({ fileName }) => target(file, fileName) ?? []),
    );
  }
  return known.get(file);
}

function reaches(start, goal) {
  const reached = new Set([start]);
  for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
  return reached.has(goal);
}

/** A rule that puts each import of ours to `objection`. */
function importRule(objection, schema = []) {
  return {
    meta: { schema },
    create: (context) => ({
      'ImportDeclaration, ImportExpression'({ source }) {
        const imported = target(context.filename, String(source.value));
        const message = imported && objection(context.filename, imported, ...context.options);
        if (message) context.report({ node: source, message });
      },
    }),
  };
}

const partOf = (file) => relative(SOURCES, file).split(sep)[0].replace(/\.ts$/, '');

export const rules = {
  'no-circle': importRule((file, imported) => reaches(imported, file) && 'This import closes a circle.'),

  layers: importRule(
    (file, imported, layers) => {
      const [from, to] = [file, imported].map(partOf);
      if (!layers.includes(from)) return `Give ${from} its place among the layers.`;
      return (
        layers.indexOf(to) < layers.indexOf(from) && `${from} must not import from ${to}, a layer above it.`
      );
    },
    [{ type: 'array' }],
  ),
};
