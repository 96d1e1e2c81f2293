import type { Step } from '../../../program/index.ts';
import { isUpload, sourceOf } from '../../../program/source-of.ts';
import { fileAndLine } from '../../../program/span.ts';
import { RunError, UsageError } from '../../../values/errors.ts';
import type { Frame } from '../frame.ts';
import { sourcePathIn } from '../frame-values.ts';

/** The local files that these steps will need and that are not there. */
export async function missingSources(steps: Step[], frame: Frame): Promise<UsageError[]> {
  const faults = new Map<string, UsageError>();
  for (const step of steps) {
    try {
      await lookFor(step, frame);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      faults.set(error.message, new UsageError(`${fileAndLine(step.at)}: ${error.message}`, error.help));
    }
  }
  return [...faults.values()];
}

async function lookFor(step: Step, frame: Frame): Promise<void> {
  const written = sourceOf(step);
  if (!written) return;
  const source = sourcePathIn(frame, written);
  const { files } = frame.run;
  if (isUpload(step.body)) await files.expect({ ...source, embed: step.body.embed });
  else if (!(await files.read(source))) throw new RunError(`the script \`${source.path}\` does not exist`);
}
