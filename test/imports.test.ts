import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '..');

/** The project's files that a file imports statically. Imports of types count too. */
function importsOf(file) {
  const statements = readFileSync(join(ROOT, file), 'utf8').matchAll(/^(?:import|export) [^;]*?from '(\.[^']+\.ts)'/gm);
  return [...statements].map(([, path]) => join(dirname(file), path));
}

function circlesIn(files, importsOf) {
  const done = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file) && files.includes(file)) {
      for (const next of importsOf(file)) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  return circles;
}

test('no modules import each other in a circle', () => {
  expect(circlesIn(['a', 'b'], (file) => (file === 'a' ? ['b'] : ['a']))).toEqual(['a → b → a']);
  const files = globSync('{engine,db,workbench,electron,cli,library,renderer}/**/*.ts', { cwd: ROOT });
  expect(importsOf(join('engine', 'network', 'circuit.ts'))).toContain(
    files.find((file) => /network.aig\.ts$/.test(file)),
  );
  expect(circlesIn(files, importsOf)).toEqual([]);
});
