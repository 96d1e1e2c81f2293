import type { Hole, HolePlace, Script } from '../../program/index.ts';
import type { Expectation, ExpectedExpression } from '../check/contracts.ts';
import * as messages from '../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { holesAtRisk, neverEmpty } from './guard.ts';
import { lex } from './lexer/lex.ts';
import { MAX_NESTING, NestedTooDeeply } from './lexer/scanner.ts';
import type { HoleSlot, ShellSyntax } from './lexer/syntax.ts';
import { checkHiddenFailure } from './lints/hidden-failure.ts';
import { checkLeftBehind } from './lints/left-behind.ts';
import { checkLostState } from './lints/lost-state.ts';
import { checkSecondShell } from './lints/second-shell.ts';
import { checkShellVariables, type KnownNames, setBy } from './lints/shell-variables.ts';
import { checkSplicedData } from './lints/spliced-data.ts';
import { checkPosixSyntax, checkSyntax } from './lints/syntax-error.ts';
import { faultOf, placeOf } from './places.ts';
import { type CommandPiece, CommandText, HOLE } from './source.ts';

interface ScriptOptions extends KnownNames {
  /** False when a failure in the middle goes unnoticed, and the author has not asked for that. */
  errexit: boolean;
  /** It is for a shell such as zsh, which has forms of its own. */
  hasOtherGrammar?: boolean;
  /** Its author has asked for dash or sh. */
  isPosixOnly?: boolean;
  /** Its step has `ready`. */
  keepsRunning?: boolean;
}

interface CompiledScript {
  script: Script;
  sites: ExpectedExpression[];
}

const EXPECTED: Partial<Record<HolePlace, Expectation>> = { word: 'words', number: 'number' };

/** Finds the shell context of every hole in a command, and reports what would go wrong when it runs. */
export function compileScript(
  pieces: CommandPiece[],
  options: ScriptOptions,
  diagnostics: Diagnostics,
): CompiledScript {
  const source = new CommandText(pieces);
  const syntax = tryToLex(source, diagnostics);
  if (!syntax) {
    const holes = [...source.holes.values()];
    return { script: holes.map(({ value }) => ({ value, place: 'bare' })), sites: [] };
  }
  for (const slot of syntax.slots.values()) {
    const fault = faultOf(slot);
    if (fault) diagnostics.report(fault, slot.piece.at);
  }
  if (!options.hasOtherGrammar) checkSyntax(syntax, source, diagnostics);
  if (options.isPosixOnly) checkPosixSyntax(syntax, source, diagnostics);
  checkSplicedData(
    pieces,
    { lex: (other) => tryToLex(other, diagnostics), isSet: setBy(syntax, options) },
    diagnostics,
  );
  checkShellVariables(syntax, source, options, diagnostics);
  checkSecondShell(syntax, diagnostics);
  checkLostState(syntax, source, diagnostics);
  if (options.keepsRunning) checkLeftBehind(syntax, source, diagnostics);
  if (!options.errexit) checkHiddenFailure(syntax, source, diagnostics);

  const script = assemble(source, syntax);
  const holes = script.filter((part) => typeof part !== 'string');
  return { script, sites: holes.map(({ value, place }) => ({ expr: value, expected: EXPECTED[place] ?? 'text' })) };
}

function tryToLex(source: CommandText, diagnostics: Diagnostics): ShellSyntax | undefined {
  for (let at = source.text.indexOf(HOLE); at >= 0; at = source.text.indexOf(HOLE, at + 1)) {
    if (source.holes.has(at)) continue;
    diagnostics.report(messages.nulInCommand(), source.locate(at, at + 1));
    return undefined;
  }
  try {
    return lex(source);
  } catch (error) {
    if (!(error instanceof NestedTooDeeply)) throw error;
    diagnostics.report(messages.nestedTooDeeply(MAX_NESTING), source.locate(error.offset, error.offset + 1));
    return undefined;
  }
}

function assemble({ text }: CommandText, { slots, edits, texts }: ShellSyntax): Script {
  const atRisk = new Set(texts.flatMap(holesAtRisk));
  const changes = [
    ...edits.map(({ start, end, text }) => ({ start, end, parts: [text] })),
    ...[...slots].map(([start, slot]) => ({ start, end: start + 1, parts: partsFor(slot, atRisk.has(slot)) })),
  ].sort((a, b) => a.start - b.start);

  const script: Script = [];
  const add = (part: string | Hole): void => {
    if (typeof part === 'string' && typeof script.at(-1) === 'string') script[script.length - 1] += part;
    else if (part !== '') script.push(part);
  };
  let position = 0;
  for (const { start, end, parts } of changes) {
    [text.slice(position, Math.max(position, start)), ...parts].forEach(add);
    position = Math.max(position, end);
  }
  add(text.slice(position));
  return script;
}

function partsFor(slot: HoleSlot, atRisk: boolean): Script {
  if (slot.role === 'comment') return [];
  const place = placeOf(slot);
  if (place !== 'number') return [{ value: atRisk ? neverEmpty(slot.piece) : slot.piece.value, place }];
  const hole = { value: slot.piece.value, place };
  // As in `let 'n = {count}'`: a number's reference has to stand outside the quotes.
  if (slot.quoting === 'single') return ["'", hole, "'"];
  return slot.quoting === 'ansi' ? ["'", hole, "$'"] : [hole];
}
