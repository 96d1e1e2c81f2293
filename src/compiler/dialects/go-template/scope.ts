import type { Span } from '../../../program/index.ts';
import { malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { attempt } from '../kit/faults.ts';
import type { GoNamespace, GoTerm, ValueUse } from './values/term.ts';
import type { GoValue } from './values/value.ts';

/** A template function. It needs as many arguments as it declares parameters after `use`. */
export type GoFunction = (use: ValueUse, ...args: GoValue[]) => GoValue;

/** What a dialect supplies for translating one of its templates. */
export interface GoTemplateScope {
  /** `$`, and the dot unless `dot` is given. */
  root: GoNamespace;
  dot?: GoValue;
  /** In a condition, an unknown word is text. */
  wordsAreText?: boolean;
  /** What a missing value is printed as, if that is not empty text. */
  missingText?: string;
  /** A name written with no dot before it. */
  bare(name: string, use: ValueUse): GoTerm | undefined;
  /** The tool's own functions, which come before Sprig's. */
  functions?: Record<string, GoFunction>;
  /** If present, backticks around an action are dropped, and this is called with their place. */
  onBackticks?(at: Span): void;
  refuse(feature: string, wayRound: string, at: Span): void;
  diagnostics: Diagnostics;
}

/** Reports what cannot be translated, and then gives nothing. */
export const orRefuse = <Result>(scope: GoTemplateScope, at: Span, translate: () => Result): Result | undefined =>
  attempt(translate, ({ message, help, isMistake, at: place = at }) => {
    if (isMistake) scope.diagnostics.report(malformed(message, help), place);
    else scope.refuse(message, help, place);
    return undefined;
  });
