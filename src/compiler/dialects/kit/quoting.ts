import type { Expr } from '../../../program/index.ts';
import { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { compileScript } from '../../shell/index.ts';
import type { CommandPiece } from '../../shell/source.ts';

/** Where the holes of a command stand, whatever the scenario around it declares. */
export const lexShell = (
  pieces: CommandPiece[],
  diagnostics = new Diagnostics(),
): ReturnType<typeof compileScript>['script'] =>
  compileScript(pieces, { errexit: true, isScenarioVariable: () => false, envSets: () => true }, diagnostics).script;

/** The literal texts before, between and after the holes of a command. */
export function textsAroundHoles(pieces: object[]): string[] {
  const texts = [''];
  for (const piece of pieces)
    if ('text' in piece) texts[texts.length - 1] += `${piece.text}`;
    else texts.push('');
  return texts;
}

/** `whole` is a hole that is all of the command; `split` one whose value the tool's shell splits into words. */
type HoleUse = 'whole' | 'split' | 'text';

/** How each hole stands in a command, given the literal texts before, between and after the holes. */
export function holeUses(texts: string[]): HoleUse[] {
  if (texts.length === 2 && texts.join('').trim() === '') return ['whole'];
  // The shell lexer already knows where `{words:…}` is allowed, so it is asked.
  const values = texts.slice(1).map((_, index): Expr => ({ kind: 'literal', value: index }));
  const pieces = texts.flatMap((text, index): CommandPiece[] => {
    const value = values[index];
    const literal = { text, locate: () => NOWHERE };
    return value
      ? [literal, { value, written: '', at: { ...NOWHERE, line: index + 2 }, modifier: 'words' }]
      : [literal];
  });
  const diagnostics = new Diagnostics();
  const script = lexShell(pieces, diagnostics);
  const refused = new Set(diagnostics.list().flatMap(({ severity, line }) => (severity === 'error' ? [line - 2] : [])));
  const splits = new Set(
    script.flatMap((part) =>
      typeof part !== 'string' && part.place === 'word'
        ? [part.value.kind === 'filled' ? part.value.value : part.value]
        : [],
    ),
  );
  return values.map((value, index) => (splits.has(value) && !refused.has(index) ? 'split' : 'text'));
}
