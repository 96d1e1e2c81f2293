import type { ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaTree } from '../../../jinja/syntax/tree.ts';
import { canonicalName } from '../../../program/name.ts';
import { within } from '../kit/faults.ts';
import { writtenText } from '../python/library/signature.ts';
import { parse } from '../python/parse.ts';
import { textOf } from '../python/render.ts';
import type { PythonScope } from '../python/scope.ts';
import { translate } from '../python/translate.ts';
import { infix, literal, NONE, type PythonValue } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { itemOf } from '../python/values/operations.ts';
import type { Declaration } from './config.ts';
import { dyngleFunction } from './functions.ts';
import type { NameReader } from './names.ts';
import { noteEditionMatters } from './sequence.ts';
import { asText, piecesIn, rendered } from './templates.ts';

/** One string under `expressions`. `active` are the declarations that are being worked out, outermost first. */
export function expressionValue(node: ScalarNode, reader: NameReader, active: Declaration[]): PythonValue {
  const value = within(node, () => translate(parse(node.text, 'python'), scopeOf(node, reader, active)));
  if (!value.kind.parts) return value;
  noteEditionMatters(reader.frame, node, 'gives only the last item of this tuple');
  return reader.frame.workflow.edition.isSecond ? itemOf(value, literal(-1)) : value;
}

function scopeOf(node: ScalarNode, reader: NameReader, active: Declaration[]): PythonScope {
  const { workflow } = reader.frame;
  return {
    language: 'python',
    lookUp: (name, isGuarded) => (name === 'args' ? reader.args() : reader.lookUp(name, { isGuarded, active })),
    read: (tree, scope) =>
      calledExpression(tree, scope, reader) ??
      readOfData(tree, scope, reader) ??
      (tree.is === 'call' ? dyngleFunction(tree, scope, () => workflow.builtinValue('env')) : undefined),
    call: (name, [first, second], { guarded }) => {
      if (!first) return undefined;
      if (name === 'format' && !second) {
        const written = writtenText(first, 'template in `format()`');
        return within(node, () =>
          workflow.edition.isSecond
            ? rendered(reader, written, node, { active })
            : textOf(asText(reader, piecesIn(reader, written, node, 0, { active }), node)),
        );
      }
      if (name !== 'get' && name !== 'resolve') return undefined;
      const path = writtenText(first, `name in \`${name}()\``);
      const value = reader.path(path, { active, isGuarded: second !== undefined || guarded?.has(path) });
      return second ? infix(value.bare ?? value, '??', second, ANY) : value;
    },
  };
}

const isData = (tree: JinjaTree): boolean => tree.is === 'name' && tree.name === 'data';

const textIn = (tree: JinjaTree | undefined): string | undefined =>
  tree?.is === 'literal' && typeof tree.value === 'string' ? tree.value : undefined;

/** `name()`, `name(data)` or `data['name'](data)` */
function calledExpression(tree: JinjaTree, scope: PythonScope, { frame }: NameReader): PythonValue | undefined {
  if (tree.is !== 'call' || tree.args.length > 1 || !tree.args.every(isData)) return undefined;
  const { of: callee } = tree;
  const name = callee.is === 'name' ? callee.name : callee.is === 'index' && isData(callee.of) && textIn(callee.key);
  if (!name) return undefined;
  const key = canonicalName(name);
  const isExpression = [frame.operation, frame.workflow].some(({ expressions }) => expressions.has(key));
  return isExpression ? scope.lookUp(name, false) : undefined;
}

/** In Dyngle 2, `data` holds every name: `data['name']`, `data.get('name')` and `'name' in data`. */
function readOfData(tree: JinjaTree, scope: PythonScope, reader: NameReader): PythonValue | undefined {
  if (!reader.frame.workflow.edition.isSecond || reader.knows('data') || scope.locals?.has('data')) return undefined;
  const optional = (name: string): PythonValue => {
    const value = scope.lookUp(name, true);
    return value.bare ?? value;
  };
  if (tree.is === 'index' && isData(tree.of)) {
    const name = textIn(tree.key);
    return name ? scope.lookUp(name, scope.guarded?.has(name) ?? false) : undefined;
  }
  if (tree.is === 'binary' && tree.operator === 'in' && isData(tree.right)) {
    const name = textIn(tree.left);
    return name ? infix(optional(name), '!==', NONE) : undefined;
  }
  if (tree.is !== 'call' || tree.of.is !== 'attribute' || tree.of.name !== 'get' || !isData(tree.of.of))
    return undefined;
  const [name, fallback] = [textIn(tree.args[0]), tree.args[1]];
  return name ? infix(optional(name), '??', fallback ? translate(fallback, scope) : NONE, ANY) : undefined;
}
