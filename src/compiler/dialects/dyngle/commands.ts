import { makeScalar } from '../../../files/documents/build.ts';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { shortened } from '../../lower/steps/label.ts';
import { mistake, within } from '../kit/faults.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { usableName } from '../kit/reserved.ts';
import { standingFor } from '../kit/template.ts';
import { expression, hole, type TextOrValue, templateOf } from '../python/render.ts';
import { choice, code, field, infix, type PythonValue, prefix, python } from '../python/values/code.ts';
import { ANY, STR } from '../python/values/kinds.ts';
import { NameReader } from './names.ts';
import { asJsonOrText, asWords, asYaml, isData, mayBeData } from './printing.ts';
import { type DyngleCapture, type DyngleFrame, noteEditionMatters } from './sequence.ts';
import { asText, DOLLAR_NAME, dollarName, piecesIn } from './templates.ts';

const STEP = /^(\s*(?:([\w.-]+)\s+->\s+)?)(.*?)(?:\s+=>\s+([\w.-]+))?\s*$/s;

/** `input -> program arguments => output`, which runs without a shell. */
export function commandStep(node: ScalarNode, frame: DyngleFrame, ignoresErrors = false): DraftTable {
  const [, lead = '', input, command = '', captured] = STEP.exec(node.text) ?? [];
  const reader = new NameReader(frame, { captured });
  const local = wordsOf(piecesIn(reader, command, node, lead.length), node, reader);
  // The run would otherwise show the expressions that make Dyngle 2's words of a value.
  const description = frame.workflow.edition.isSecond && /\{\{|\$/.test(command) ? asLabel(command, node) : undefined;
  const stdin = input === undefined ? undefined : standingFor(node, hole(piped(reader.path(input), node, frame)));
  frame.sequence.prints ||= !captured && !frame.isQuiet;
  const step = { variables: unlessEmpty(reader.variables), stdin, local };
  const name = captured && capture(captured, { kind: STR, isOutput: true }, frame);
  if (!ignoresErrors || !name)
    return {
      description,
      ...step,
      capture: name ?? (frame.isQuiet ? '_' : undefined),
      allow_failure: ignoresErrors || undefined,
    };
  // A failed step captures nothing, but its record has what it printed.
  const record = field(code(frame.workflow.builtinValue('steps')), name);
  return {
    description: asLabel(command, node),
    steps: [
      { name, ...step, capture: '_', allow_failure: true },
      { set: { [name]: expression(field(record, 'stdout')) } },
    ],
  };
}

const asLabel = (command: string, { span }: ScalarNode): ScalarNode => makeScalar(shortened(command), span);

/** Notes live data, and gives the name of its variable. */
export function capture(written: string, known: Omit<DyngleCapture, 'name'>, { sequence }: DyngleFrame): string {
  const name = usableName(written);
  sequence.captures.set(canonicalName(written), { name, ...known });
  return name;
}

function piped(value: PythonValue, node: ScalarNode, frame: DyngleFrame): PythonValue {
  if (mayBeData(value)) noteEditionMatters(frame, node, 'pipes a list or a dict as YAML');
  return frame.workflow.edition.isSecond ? asYaml(value) : asJsonOrText(value);
}

/** Each value stays in the word where it is written. */
function wordsOf(pieces: TextOrValue[], node: ScalarNode, reader: NameReader): Draft[] {
  const values = pieces.filter((piece) => 'value' in piece);
  const [only] = values;
  if (only && pieces.length === 1) return [wholeCommand(only.value, node, reader.frame)];
  const words =
    splitWords(pieces.map((piece) => ('text' in piece ? piece.text : '\0')).join('')) ??
    mistake('a quote in this command is not closed', 'close it, or put a backslash before it');
  if (words.length === 0) mistake('this step has no command', 'write a command, or remove the step');
  return words.map((word) => {
    const alone = word === '\0' ? values[0]?.value : within(node, () => dollarWord(word, node, reader));
    if (alone && words.length === 1) return wholeCommand(alone, node, reader.frame);
    const texts = word.split('\0').map((text): TextOrValue => ({ text, start: 0, length: 0 }));
    const parts = texts.flatMap((text, at) => (at === 0 ? [text] : [values.shift() as TextOrValue, text]));
    if (!alone) return templateOf(asText(reader, parts, node), node);
    if (isData(alone)) noteEditionMatters(reader.frame, node, 'makes several arguments of a list or a dict');
    if (!reader.frame.workflow.edition.isSecond) return templateOf(parts, node);
    const { start = 0, length = node.text.length } = parts[1] ?? {};
    return templateOf([{ start, length, value: alone }], node, (value) => asWords(value).expr);
  });
}

function dollarWord(word: string, node: ScalarNode, reader: NameReader): PythonValue | undefined {
  if (!DOLLAR_NAME.test(word)) return undefined;
  noteEditionMatters(reader.frame, node, `puts a value in place of \`${word}\``);
  return reader.frame.workflow.edition.isSecond ? dollarName(reader, word, node) : undefined;
}

function wholeCommand(value: PythonValue, node: ScalarNode, frame: DyngleFrame): Draft {
  const message = differs(
    'this value is the whole command, so it chooses the program that runs',
    'write the program out, and let values be only its arguments',
  );
  frame.sequence.warnings.push({ message, at: node.span });
  const split = python('shlex', ANY, value);
  if (isData(value)) return standingFor(node, asWords(value).expr);
  const mayBeList = value.kind.is === 'any' && frame.workflow.edition.isSecond;
  return standingFor(
    node,
    (mayBeList ? choice(infix(prefix('typeof', value), '===', 'string'), split, asWords(value)) : split).expr,
  );
}
