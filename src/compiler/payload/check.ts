import { MissingSource } from '../../files/list.ts';
import type { Program } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import * as messages from '../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Message } from '../diagnostics/message.ts';
import { type Folders, find } from './find.ts';
import { planPayload, type Wanted } from './plan.ts';

/** Reports the sources that would stop both a build and a run on this machine. */
export async function checkSources(program: Program, folders: Folders, diagnostics: Diagnostics): Promise<void> {
  for (const wanted of planPayload(program)) {
    const [only, ...others] = wanted.known;
    if (!only || others.length > 0 || only.maker || wanted.unknown) continue;
    if (!wanted.isCertain || wanted.embed === false || wanted.role === 'embed') continue;
    const found = await find(only.source, only.exclude, folders);
    if (found instanceof RunError) diagnostics.report(messageFor(found, wanted), wanted.at);
  }
}

export function messageFor(error: RunError, { embed, role }: Wanted): Message {
  if (!(error instanceof MissingSource)) return messages.unusableSource(error.message, error.help);
  return embed ? messages.nothingToEmbed(error.message) : messages.missingSource(error.message, role === 'script');
}
