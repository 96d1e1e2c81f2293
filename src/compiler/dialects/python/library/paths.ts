import type { CallArguments } from '../../../../jinja/syntax/tree.ts';
import { call, choice, infix, literal, method, type PythonValue, python } from '../values/code.ts';
import { BOOL, listOf, type PythonKind, STR } from '../values/kinds.ts';
import { joined } from '../values/operations.ts';
import type { Translations } from './signature.ts';

const PATH: PythonKind = { is: 'path' };

export const pathOf = (parts: PythonValue[], kind = PATH): PythonValue =>
  python(kind.isPure ? 'purePath' : 'path', kind, ...(parts.length > 0 ? parts : ['.']));

export function pathAttribute(path: PythonValue, name: string): PythonValue | undefined {
  if (path.kind.is !== 'path') return undefined;
  const extension = call('ext', STR, path);
  if (name === 'suffix') return choice(infix(extension, '===', literal('')), literal(''), joined(['.', extension]));
  if (name === 'name' || name === 'stem') return call(name === 'name' ? 'basename' : name, STR, path);
  if (name === 'parts') return method(path, 'split', listOf(STR), '/');
  return name === 'parent' ? call('dir', path.kind, path) : undefined;
}

export const PATH_FUNCTIONS: Translations = {
  'Path *': ({ args }: CallArguments<PythonValue>) => pathOf(args),
  'Path.cwd': () => call('abspath', PATH, '.'),
};

export const PATH_METHODS: Translations = {
  exists: (path: PythonValue) => call('exists', BOOL, path),
  is_file: (path: PythonValue) => python('isFile', BOOL, path),
  is_dir: (path: PythonValue) => python('isDir', BOOL, path),
  read_text: (path: PythonValue) => call('readFile', STR, path),
  'resolve|absolute': (path: PythonValue) => call('abspath', PATH, path),
  'joinpath *': (path: PythonValue, { args }: CallArguments<PythonValue>) =>
    pathOf([path, ...args], path.kind.isPure ? path.kind : PATH),
};
