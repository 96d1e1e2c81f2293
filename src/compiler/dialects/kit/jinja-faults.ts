import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import { JinjaError } from '../../../jinja/errors.ts';
import { Untranslatable } from './faults.ts';

/** Jinja's errors as those of a translation, placed in `node` when they name a tag. */
export function withTranslationFaults<Result>(work: () => Result, node?: ScalarNode): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    const { message, help, isMistake, tag } = error;
    throw new Untranslatable(message, help, isMistake, node && tag && spanWithin(node, tag.start, tag.length));
  }
}
