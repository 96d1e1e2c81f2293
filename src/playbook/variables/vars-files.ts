import { isFolder } from '../../files/is-folder.ts';
import { str } from '../../jinja/values/print.ts';
import type { PlayData, PlayEntry } from '../../program/playbook.ts';
import { fileAndLine } from '../../program/span.ts';
import { RunError } from '../../values/errors.ts';
import { UndefinedVariable, withRunErrors } from '../templating/errors.ts';
import { findLocalFile } from '../templating/local-files.ts';
import { PlayReading } from '../templating/reading.ts';
import type { VariableSource } from '../templating/variable.ts';
import type { WrittenLayer } from './files.ts';
import type { RunParts } from './run.ts';

const listed = (data: PlayData): PlayData[] => (Array.isArray(data) ? data : data === null ? [] : [data]);

/**
 * A play's `vars_files`. An entry that is a list means the first that is there. A name may use the files before it, and
 * the host's facts: until those are gathered, one that uses something undefined is passed over.
 */
export function readVarsFiles(
  { data, at }: PlayEntry,
  sourceAfter: (earlier: WrittenLayer[]) => VariableSource,
  { controller, files }: RunParts,
  hasFacts: boolean,
): WrittenLayer[] {
  const layers: WrittenLayer[] = [];
  for (const entry of listed(data)) {
    const source = sourceAfter(layers);
    const names: string[] = [];
    const pathOf = (written: PlayData): string | undefined => {
      const name = withRunErrors(() => str(new PlayReading(controller).fill(written, source)));
      names.push(name);
      const path = findLocalFile(source.searchPath, 'vars', name);
      return path === undefined || isFolder(path) ? undefined : path;
    };
    try {
      const path = listed(entry).reduce<string | undefined>((found, each) => found ?? pathOf(each), undefined);
      if (path === undefined) throw new RunError(`there is no file ${names.join(' or ')}`);
      layers.push(files.readOnce(path));
    } catch (error) {
      if (error instanceof UndefinedVariable && !hasFacts) continue;
      if (!(error instanceof RunError)) throw error;
      throw new RunError(`${fileAndLine(at)}: in \`vars_files\`, ${error.message}`, error.help);
    }
  }
  return layers;
}
