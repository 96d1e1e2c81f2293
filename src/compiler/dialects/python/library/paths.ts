import type { Given } from '../../../../jinja/tree.ts';
import { type Code, call, choice, infix, literal, method, python } from '../values/code.ts';
import { BOOL, type Kind, listOf, STR } from '../values/kinds.ts';
import { joined } from '../values/operations.ts';
import type { Library } from './signature.ts';

const PATH: Kind = { is: 'path' };

export const pathOf = (parts: Code[]): Code => python('path', PATH, ...(parts.length > 0 ? parts : ['.']));

export function pathAttribute(path: Code, name: string): Code | undefined {
  if (path.kind.is !== 'path') return undefined;
  const extension = call('ext', STR, path);
  if (name === 'suffix') return choice(infix(extension, '===', literal('')), literal(''), joined(['.', extension]));
  if (name === 'name' || name === 'stem') return call(name === 'name' ? 'basename' : name, STR, path);
  if (name === 'parts') return method(path, 'split', listOf(STR), '/');
  return name === 'parent' ? call('dir', PATH, path) : undefined;
}

export const PATH_FUNCTIONS: Library = {
  'Path *': ({ args }: Given<Code>) => pathOf(args),
  'Path.cwd': () => call('abspath', PATH, '.'),
};

export const PATH_METHODS: Library = {
  exists: (path: Code) => call('exists', BOOL, path),
  is_file: (path: Code) => python('isFile', BOOL, path),
  is_dir: (path: Code) => python('isDir', BOOL, path),
  read_text: (path: Code) => call('readFile', STR, path),
  'resolve|absolute': (path: Code) => call('abspath', PATH, path),
  'joinpath *': (path: Code, { args }: Given<Code>) => pathOf([path, ...args]),
};
