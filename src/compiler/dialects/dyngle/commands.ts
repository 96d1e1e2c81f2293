import type { ScalarNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import { mistake } from '../kit/faults.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { usableName } from '../kit/reserved.ts';
import { standingFor } from '../kit/template.ts';
import { hole, type TextOrValue, templateOf } from '../python/render.ts';
import { call, python } from '../python/values/code.ts';
import { ANY, type PythonKind, STR } from '../python/values/kinds.ts';
import type { DyngleOperation } from './config.ts';
import { NameReader } from './names.ts';
import type { DyngleFrame } from './sequence.ts';

const STEP = /^(\s*(?:([\w.-]+)\s+->\s+)?)(.*?)(?:\s+=>\s+([\w.-]+))?\s*$/s;

/** `input -> program arguments => output`, which runs without a shell. */
export function commandStep(node: ScalarNode, frame: DyngleFrame): DraftTable {
  const [, lead = '', input, command = '', captured] = STEP.exec(node.text) ?? [];
  const reader = new NameReader(frame, { captured });
  const local = wordsOf(reader.template(command, node, lead.length), node, frame);
  const given = input === undefined ? undefined : reader.path(input);
  // Data goes to a program as JSON.
  const isData = given && ['any', 'list', 'dict'].includes(given.kind.is);
  const stdin = given && standingFor(node, isData ? call('String', STR, given).expr : hole(given));
  frame.sequence.prints ||= !captured && !frame.isQuiet;
  return {
    variables: unlessEmpty(reader.variables),
    stdin,
    local,
    capture: captured ? capture(captured, STR, frame) : frame.isQuiet ? '_' : undefined,
  };
}

/** Notes live data, and gives the name of its variable. */
export function capture(
  written: string,
  kind: PythonKind,
  { sequence }: DyngleFrame,
  receivedBy?: DyngleOperation,
): string {
  const name = usableName(written);
  sequence.captures.set(canonicalName(written), { name, kind, receivedBy });
  return name;
}

/** Each value stays in the word where it is written. */
function wordsOf(pieces: TextOrValue[], node: ScalarNode, { sequence }: DyngleFrame): Draft[] {
  const values = pieces.filter((piece) => 'value' in piece);
  const [only] = values;
  if (only && pieces.length === 1) {
    sequence.warnings.push(node);
    return [standingFor(node, python('shlex', ANY, only.value).expr)];
  }
  const words =
    splitWords(pieces.map((piece) => ('text' in piece ? piece.text : '\0')).join('')) ??
    mistake('a quote in this command is not closed', 'close it, or put a backslash before it');
  if (words.length === 0) mistake('this step has no command', 'write a command, or remove the step');
  return words.map((word) => {
    const texts = word.split('\0').map((text): TextOrValue => ({ text, start: 0, length: 0 }));
    return templateOf(
      texts.flatMap((text, at) => (at === 0 ? [text] : [values.shift() as TextOrValue, text])),
      node,
    );
  });
}
