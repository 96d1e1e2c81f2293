import { MissingSource } from '../../files/list.ts';
import type { Payload } from '../../files/payload.ts';
import { payloadPath } from '../../files/places.ts';
import type { SourceEntry } from '../../files/source.ts';
import { disk } from '../../files/tree.ts';
import type { Program } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { showText } from '../../values/show.ts';
import * as messages from '../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { messageFor } from './check.ts';
import { ChosenFiles, underPayloadPaths } from './chosen-files.ts';
import { listSource, type SourceFolders } from './list-source.ts';
import { type PlannedSource, planPayload } from './plan.ts';

/** A local file that the bundle does not carry. */
export interface RunTimeFile {
  path: string;
  why: string;
}

interface CollectedPayload {
  payload: Payload;
  readAtRunTime: RunTimeFile[];
}

interface PayloadOptions extends SourceFolders {
  /** What the build writes, which is never part of a folder that it embeds. */
  outputs: string[];
  signal?: AbortSignal;
}

/** Decides for each local file that the program names whether it travels or is read where the bundle runs. */
export async function collectPayload(
  program: Program,
  options: PayloadOptions,
  diagnostics: Diagnostics,
): Promise<CollectedPayload> {
  const collector = new PayloadCollector(options, diagnostics);
  for (const planned of planPayload(program)) await collector.take(planned);
  const payload = collector.chosen.toPayload();
  for (const { file } of program.envFiles) {
    const path = showText(file.path);
    const key = payloadPath({ path, base: file.base });
    if (!payload.entries.some((entry) => entry.path === key))
      collector.leaveToTheRun(path, 'it is an env file that `embed` does not name');
  }
  return { payload, readAtRunTime: [...collector.readAtRunTime.values()] };
}

class PayloadCollector {
  readonly chosen: ChosenFiles;
  readonly readAtRunTime = new Map<string, RunTimeFile>();
  readonly #askedFor = new Set<string>();
  readonly #outputs: Set<string | undefined>;

  constructor(
    readonly options: PayloadOptions,
    readonly diagnostics: Diagnostics,
  ) {
    this.chosen = new ChosenFiles(options.signal);
    this.#outputs = new Set(options.outputs.flatMap((path) => disk.entry(path, false)?.identity ?? []));
  }

  leaveToTheRun(path: string, why: string): void {
    this.readAtRunTime.set(path, { path, why });
  }

  async take(planned: PlannedSource): Promise<void> {
    const { embed, unknown, at } = planned;
    const shown = showText(planned.written.path);
    if (embed === false) return this.leaveToTheRun(shown, 'it has `embed = false`');
    if (unknown && embed) this.diagnostics.report(messages.unknownEmbed(unknown), at);
    else if (unknown) this.leaveToTheRun(shown, `it depends on ${unknown}`);
    for (const value of planned.known) {
      try {
        await this.#takeValue(planned, value);
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        this.diagnostics.report(messageFor(error, planned), at);
      }
    }
  }

  async #takeValue(
    planned: PlannedSource,
    { source, exclude, earlierWriter }: PlannedSource['known'][number],
  ): Promise<void> {
    const { role, embed, at } = planned;
    const found = await listSource(source, exclude, this.options);
    if (found instanceof MissingSource && !embed && (earlierWriter || planned.isGuarded)) {
      return this.leaveToTheRun(source.path, earlierWriter ? 'an earlier step may make it' : 'it does not exist yet');
    }
    if (found instanceof RunError) throw found;
    const all = underPayloadPaths(source, found);
    const isOutput = (entry: SourceEntry): boolean => this.#outputs.has(entry.identity);
    if (!found.isGlob && all[0] && isOutput(all[0]))
      return this.diagnostics.report(messages.sourceIsOutput(source.path), at);
    if (role === 'script' && (found.isGlob || all[0]?.type !== 'file'))
      throw new RunError(`${source.path} is not one file`);
    const entries = all.filter((entry) => !isOutput(entry));
    const contents = entries.filter(({ type }) => type !== 'folder');
    const isAskedFor = embed || (contents.length > 0 && contents.every(({ path }) => this.#askedFor.has(path)));
    if (earlierWriter && role === 'upload' && !isAskedFor) {
      const note = { message: 'this step may run first', at: earlierWriter.at };
      return this.diagnostics.report(messages.staleSource(source.path), at, [note]);
    }
    for (const entry of entries) {
      if (role === 'embed') this.#askedFor.add(entry.path);
      await this.chosen.add(entry, role === 'script');
    }
  }
}
