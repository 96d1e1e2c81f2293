import type { Capture, Extraction, Stream } from '../../../../program/index.ts';
import { type StoredStep, shownAction } from '../../../../program/procedures.ts';
import { parsedAtRunTime } from '../../../diagnostics/catalogue/shell-target.ts';
import type { Code } from '../expressions/code.ts';
import { regexWord } from '../expressions/regex.ts';
import { quote, slotOf } from '../words.ts';
import type { Parts } from './parts.ts';

/** The streams that a step keeps, and those that it does not show. */
export function streamSettings({ capture, extract = [], keeps = [] }: StoredStep): { keeps: string; hides: string } {
  const captured: Stream[] = capture ? ['stdout'] : [];
  const list = (streams: Stream[]): string => [...new Set(streams)].join(' ');
  return {
    keeps: list([...captured, ...extract.map(({ from }) => from), ...keeps]),
    hides: list([...captured, ...extract.filter(({ secret }) => secret).map(({ from }) => from)]),
  };
}

export function outputParts(step: StoredStep, code: Code): Parts {
  const { capture, extract = [], body } = step;
  const names = [...(capture ? [capture] : []), ...extract, ...(body.action === 'prompt' ? [body.input] : [])];
  if (names.length === 0) return {};
  const isCall = shownAction(body) === 'sequence';
  const outputs = (): void => {
    if (capture && isCall && !capture.as)
      code.line(`set_output ${slotOf(capture.name)} "$_returned"${secrecy(capture)}`);
    else if (capture) {
      if (isCall) code.run(capture.as === 'lines' ? 'returned_text lines' : 'returned_text');
      code.run(captureCommand(capture, '"$_kept_stdout"', code));
    }
    if (isCall && extract.length > 0) code.run('returned_text');
    for (const extraction of extract) emitExtraction(extraction, code);
  };
  return {
    outputs,
    unknown_outputs: () => code.line(`mark_unknown ${names.map(({ name }) => slotOf(name)).join(' ')}`),
  };
}

const secrecy = ({ secret }: Capture): string => (secret ? ' secret' : '');

function captureCommand(capture: Capture, text: string, code: Code): string {
  const { name, as = 'string', at } = capture;
  if (as === 'yaml' || as === 'toml') code.report(parsedAtRunTime(as.toUpperCase()), at ?? code.at);
  return `capture ${slotOf(name)} read_as_${as} ${text}${secrecy(capture)}`;
}

function emitExtraction(extraction: Extraction, code: Code): void {
  const { name, from, patterns, default: fallback } = extraction;
  const words = patterns.flatMap(({ pattern, flags, at }) => [
    quote(`/${pattern}/`),
    regexWord(pattern, flags, code, at),
  ]);
  const search = ['extract_match', slotOf(name), from, ...words].join(' ');
  if (fallback) {
    const useFallback = (): void => code.result(fallback);
    code.block(`if ${search}; then _r=s$_r; elif aborted; then return 1; else`, useFallback, 'fi');
    const asItIs = `set_output ${slotOf(name)} "$_r"${secrecy(extraction)}`;
    code.run(`case $_r in s*) ${captureCommand(extraction, '"${_r#s}"', code)} ;; *) ${asItIs} ;; esac`);
  } else code.run(`${search} && ${captureCommand(extraction, '"$_r"', code)}`);
}
