import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { circlesIn, imports, sources } from './sources.ts';

/** From the ways in down. A folder imports only from the rows after its own. */
const LAYERS = [
  ['index.ts'],
  ['cli'],
  ['mcp', 'lsp'],
  ['ui'],
  ['bundle', 'vendor'],
  ['compiler', 'runtime'],
  ['preflight', 'playbook'],
  ['operations'],
  ['inventory', 'usage'],
  ['jinja', 'vault'],
  ['files'],
  ['values'],
  ['program'],
];

/** The folders whose files may call each other in a circle, and the data that nests there. */
const RECURSIVE = {
  'jinja/syntax': 'statements and expressions',
  'jinja/run': 'statements and expressions',
  'compiler/dialects/dyngle': 'expressions and templates, which name one another',
  'compiler/dialects/plexr': 'included plans',
  'compiler/dialects/python': 'expressions',
  'compiler/dialects/go-template/javascript': 'statements and expressions',
  'compiler/dialects/orchstep/steps': 'steps',
  'compiler/lower/steps': 'steps',
  'compiler/shell/lexer': 'commands inside words',
  'compiler/check/flow/steps': 'steps',
  'compiler/emit/sh/expressions': 'expressions',
  'runtime/engine/steps': 'steps',
};

const topOf = (path) => path.split('/')[0];
const layerOf = (path) => LAYERS.findIndex((layer) => layer.includes(topOf(path)));

test('imports run one way, from the ways in down to the Program', () => {
  expect(imports.length).toBeGreaterThan(sources.length);
  const crossing = imports.filter(({ from, to }) => topOf(from) !== topOf(to));
  const wrong = crossing.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) <= layerOf(from));
  expect(wrong).toEqual([]);
});

test('no folder is in a circle, and files only where their data is recursive', () => {
  const circles = circlesIn(imports);
  expect(circles.filter((members) => members.some((member) => member.endsWith('/')))).toEqual([]);
  expect(new Set(circles.map(([member]) => dirname(member)))).toEqual(new Set(Object.keys(RECURSIVE)));
});

test('a circle is found at any depth, and through any number of folders', () => {
  const edges = [
    { from: 'top/a/one.ts', to: 'top/b/deep/two.ts' },
    { from: 'top/b/three.ts', to: 'top/c/four.ts' },
    { from: 'top/c/five.ts', to: 'top/a/six.ts' },
    { from: 'top/d/seven.ts', to: 'top/a/one.ts' },
  ];
  expect(circlesIn(edges)).toEqual([['top/a/', 'top/b/', 'top/c/']]);
});

test('the engine imports no action, performer or journal', () => {
  const ofEngine = imports.filter(({ from }) => from.startsWith('runtime/engine/'));
  expect(ofEngine.length).toBeGreaterThan(0);
  expect(ofEngine.filter(({ to }) => /^runtime\/(actions|performers|journal)\//.test(to))).toEqual([]);
});
