import type { Span } from '../../../runtime/program/index.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';

/** Why something has no translation: a feature that is missing here, or a mistake that their tool would refuse too. */
export class Untranslatable extends Error {
  /** The innermost place that is known. */
  at?: Span;

  constructor(
    message: string,
    readonly help: string,
    readonly isMistake: boolean,
  ) {
    super(message);
  }
}

export function unsupported(feature: string, wayRound: string, at?: Span): never {
  throw Object.assign(new Untranslatable(feature, wayRound, false), { at });
}

export function mistake(message: string, help: string, at?: Span): never {
  throw Object.assign(new Untranslatable(message, help, true), { at });
}

/** Does the work, and puts a fault in it at this stretch of the text. */
export function within<T>(node: ScalarNode, work: () => T, stretch?: { start: number; length: number }): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Untranslatable)
      error.at ??= stretch ? spanWithin(node, stretch.start, stretch.length) : node.span;
    throw error;
  }
}

/** Does the work, or hands over its fault, so that one run of the compiler finds them all. */
export function attempt<T>(work: () => T, onFault: (fault: Untranslatable) => void): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    onFault(error);
    return undefined;
  }
}
