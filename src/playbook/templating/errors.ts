import { JinjaError, UndefinedUse } from '../../jinja/errors.ts';
import { RunError } from '../../values/errors.ts';
import { inPlaybookWords } from './wording.ts';

/** A template has used a variable that nothing sets. */
export class UndefinedVariable extends RunError {}

/** A fault that already names the variable that it is in. */
export class PlacedFault extends JinjaError {}

/** It names the whole circle, so no file on the way adds its line. */
export class EndlessTemplate extends PlacedFault {}

/** The same fault with its place before it, to be thrown on through the template that asked for the value. */
export function faultAt(place: string, error: JinjaError): JinjaError {
  const Kind = error instanceof UndefinedUse ? UndefinedUse : JinjaError;
  const { sentence, help } = inPlaybookWords(error);
  return new Kind(`${place}: ${sentence}`, help, true);
}

export function withRunErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) throw new RunError('a value here is too large, or nests too deep');
    if (!(error instanceof JinjaError)) throw error;
    const Kind = error instanceof UndefinedUse ? UndefinedVariable : RunError;
    const { sentence, help } = inPlaybookWords(error);
    throw new Kind(sentence, help || undefined);
  }
}
