// The run that the form describes.

import { RunError, UsageError } from '../../../values/errors.ts';
import { formRunOptions } from '../../model/form/request.ts';
import { type WishedRun, wishFor } from '../../model/launch/run-wish.ts';
import { previewResume, type ResumePreview } from '../../model/resume/resume-preview.ts';
import type { Resumption } from '../../model/resume/resumption.ts';
import type { RunOrder } from '../launched.ts';
import type { Setup } from './setup.ts';

/** What the form's run would do if it were resumed so. */
export async function outlookOf(setup: Setup, resumption: Resumption): Promise<ResumePreview> {
  try {
    const { program, options } = await wishOf(setup, { kind: 'run', resumption });
    return await previewResume(program, options, resumption);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return { notes: [], warnings: [], refusals: [error] };
  }
}

export async function wishOf(setup: Setup, { kind, resumption, shown }: RunOrder): Promise<WishedRun> {
  const { request, scenario, entry, form } = setup;
  const { program } = scenario;
  if (!program || !entry) throw new UsageError('the file cannot run as it is now', 'the form says why');
  const filled = await formRunOptions(request, scenario, program, form);
  return wishFor(kind, { scenario, program }, { ...filled, entry: entry.name, ...resumption }, shown);
}
