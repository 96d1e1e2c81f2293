import { isStoredAction, type StoredBody, type StoredStep, storedStepsIn } from '../../../../program/procedures.ts';
import { isUpload } from '../../../../program/source-of.ts';
import { fileAndLine } from '../../../../program/span.ts';
import { traitsOf } from '../../../../program/traits.ts';
import { sourceWords } from '../actions/file-words.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import { procedureFunction } from './procedure-name.ts';

/** What `refuse_run` puts in front of a fault of this step. */
export const placeWord = ({ at }: StoredStep): string => quote(`${fileAndLine(at)}: `);

/** Looks for the local files that the steps of this body need, and that must exist before the first step. */
export function emitSourceChecks(body: StoredBody, code: Code): void {
  if (body.action === 'procedure') code.line(`${procedureFunction(body.procedure)} sources`);
  for (const step of storedStepsIn({ body })) {
    if (step.body.action === 'procedure')
      code.line(`${procedureFunction(step.body.procedure)} sources "\${_in_call}${step.id}."`);
    else if (step.sourceIsReady) lookForSource(step, code);
  }
}

function lookForSource(step: StoredStep, code: Code): void {
  const { body, id } = step;
  const source = isStoredAction(body) && traitsOf(body).readsFile;
  if (!source) return;
  const write = (own: Code): void => {
    const words = sourceWords(source, own);
    if (isUpload(body)) own.run('source_exists', ...words, quote(`${body.embed ?? ''}`));
    else own.run('find_script', ...words);
  };
  const finder = code.script.define(`source_of_step_${id}`, `${fileAndLine(step.at)}: its local file`, write, step.at);
  code.line(`look_for_source ${id} ${finder} ${placeWord(step)}`);
}
