import { MissingSource } from '../../files/list.ts';
import type { Program } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { Message } from '../../values/message.ts';
import * as messages from '../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { listSource, type SourceFolders } from './list-source.ts';
import { type PlannedSource, planPayload } from './plan.ts';

/** Reports the sources that would stop both a build and a run on this machine. */
export async function checkSources(program: Program, folders: SourceFolders, diagnostics: Diagnostics): Promise<void> {
  for (const planned of planPayload(program)) {
    const [only, ...others] = planned.known;
    if (!only || others.length > 0 || only.earlierWriter || planned.unknown) continue;
    if (!planned.isCertain || planned.embed === false || planned.role === 'embed') continue;
    const found = await listSource(only.source, only.exclude, folders);
    if (found instanceof RunError) diagnostics.report(messageFor(found, planned), planned.at);
  }
}

export function messageFor(error: RunError, { embed, role, isPackageFolder }: PlannedSource): Message {
  if (!(error instanceof MissingSource)) return messages.unusableSource(error.message, error.help);
  if (embed || role === 'embed') return messages.nothingToEmbed(error.message);
  return messages.missingSource(error.message, isPackageFolder ? 'packages' : role);
}
