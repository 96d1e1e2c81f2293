import { type Node, type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { malformed, untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { suggestion } from './names.ts';

/** A part of one of the tool's texts. */
export interface Stretch {
  start: number;
  length: number;
}

/** Why something has no translation: a feature that is missing here, or a mistake that the other tool would refuse too. */
export class Untranslatable extends Error {
  constructor(
    message: string,
    readonly help: string,
    readonly isMistake: boolean,
    /** The innermost place that is known. */
    public at?: Span,
  ) {
    super(message);
  }
}

export function unsupported(feature: string, wayRound: string, at?: Span): never {
  throw new Untranslatable(feature, wayRound, false, at);
}

export function mistake(message: string, help: string, at?: Span): never {
  throw new Untranslatable(message, help, true, at);
}

export function unknownName(what: string, name: string, known: Iterable<string>, node?: Node): never {
  const names = [...known];
  const help = suggestion(name, names, names.length > 0 ? `there are ${names.join(', ')}` : 'declare it');
  return mistake(`there is no ${what} \`${name}\``, help, node?.span);
}

/** Does the work, or hands over its fault, so that one run of the compiler finds them all. */
export function attempt<Result, Instead>(
  work: () => Result,
  onFault: (fault: Untranslatable) => Instead,
): Result | Instead {
  try {
    return work();
  } catch (error) {
    if (error instanceof Untranslatable) return onFault(error);
    // Parsers and translators call themselves for each level, and TypeScript's parser has no limit of its own.
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    return onFault(
      new Untranslatable('this is nested too deeply, or is too long a chain', 'split it into parts', true),
    );
  }
}

/** Does the work. A fault in it that has no place yet is put at this one. */
export const blaming = <Result>(place: () => Span, work: () => Result): Result =>
  attempt(work, (fault) => {
    fault.at ??= place();
    throw fault;
  });

/** The same, for one of the tool's texts or a stretch of it. */
export const within = <Result>(node: ScalarNode, work: () => Result, stretch?: Stretch): Result =>
  blaming(() => (stretch ? spanWithin(node, stretch.start, stretch.length) : node.span), work);

/** Does a piece of a translation, and reports its fault, at `at` if it has no place of its own. */
export type Reporting = <Result>(at: Span, work: () => Result) => Result | undefined;

export const reporting =
  (tool: string, diagnostics: Diagnostics): Reporting =>
  (at, work) =>
    attempt(work, (fault) => {
      const { message, help, isMistake } = fault;
      diagnostics.report(isMistake ? malformed(message, help) : untranslatable(tool, message, help), fault.at ?? at);
      return undefined;
    });
