import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Expr, Hole } from '../../../program/index.ts';
import { reference } from '../../../values/render-script.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { CommandPiece } from '../../shell/source.ts';
import { lexShell } from '../kit/quoting.ts';
import {
  call,
  choice,
  code,
  infix,
  list,
  method,
  overItems,
  type PythonValue,
  python,
  variable,
} from '../python/values/code.ts';
import { INT, listOf, STR } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { holeIn } from './words.ts';

export interface StandaloneScript {
  script: PythonValue;
  /** What must be in its environment. */
  values: Map<string, PythonValue>;
}

/**
 * A command as one text, for a bash that srun, docker or ssh starts. The text only refers to its values, so they are no more
 * code there than they are here, and a secret among them is in no list of arguments.
 */
export function standaloneScript(command: ScalarNode, diagnostics: Diagnostics): StandaloneScript {
  const values = new Map<string, PythonValue>();
  const arrays: string[] = [];
  const body = lexShell(piecesOf(command), diagnostics).map((part) => {
    if (typeof part === 'string') return part;
    if (part.place === 'raw') return code(part.value, STR);
    const name = `SFLOW_VALUE_${values.size + 1}`;
    values.set(name, textFor(part));
    if (part.place !== 'word') return reference(part.place, name);
    // An environment holds no lists, so the words travel quoted.
    const array = name.toLowerCase();
    arrays.push(`eval "${array}=($${name})"; `);
    return reference('word', `${array}[@]`);
  });
  const [first] = values.keys();
  const arrived = first ? [requiring(first, 'the values of the script did not arrive in its environment')] : [];
  return { script: joined([...arrived, ...arrays, ...body]), values };
}

/** Code that ends a script which lacks a variable. Were it to go on, every value in it would be empty. */
export const requiring = (name: string, problem: string): string => `: "\${${name}?${problem}}"; `;

function piecesOf(command: ScalarNode): CommandPiece[] {
  return (command.parts ?? []).map((part): CommandPiece => {
    const written = command.text.slice(part.start, part.end);
    const locate = (offset: number, length: number) => spanWithin(command, part.start + offset, length);
    const at = locate(0, written.length);
    const hole = holeIn(part);
    if (!hole) return { text: written, locate };
    if (!('is' in hole)) {
      const splits = hole.kind === 'call' && hole.name === 'words';
      return { value: hole, written, at, modifier: splits ? 'words' : undefined };
    }
    return {
      value: variable(hole.subject).expr,
      written,
      at,
      modifier: hole.modifiers.includes('raw') ? 'raw' : undefined,
    };
  });
}

function textFor({ value: written, place }: Hole): PythonValue {
  const value = guarded(written);
  if (place === 'number') return python('int', INT, call('String', STR, value));
  if (place !== 'word') return call('String', STR, value);
  const quoted = (word: PythonValue): PythonValue => python('quote', STR, call('String', STR, word));
  return method(overItems(method(list([value]), 'flat', listOf()), 'map', quoted), 'join', STR, ' ');
}

/** The lexer marks a value that would widen a path if it were empty. */
function guarded(expr: Expr): PythonValue {
  if (expr.kind !== 'filled') return code(expr);
  const value = code(expr.value);
  const refusal = call('fail', STR, 'a value in the script is empty, which would widen the path that it is part of');
  return choice(infix(call('String', STR, value), '===', ''), refusal, value);
}
