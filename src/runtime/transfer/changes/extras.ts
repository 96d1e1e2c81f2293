import removeExtrasCode from '#host/files/remove-extras.sh';
import surveyExtras from '#host/files/survey-extras.sh';
import { bytesOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { FileUpload, TreeUpload } from '../basics/layout.ts';
import { below } from '../basics/paths.ts';
import { formatEntry, unescaped } from '../shell/entries.ts';
import { request } from '../shell/request.ts';

const SURVEY_EXTRAS = { name: 'files/survey-extras', code: surveyExtras };
const REMOVE_EXTRAS = { name: 'files/remove-extras', code: removeExtrasCode };

/** What a destination has and its source folder lacks. */
export interface Extras {
  changes: string[];
  remove(): Promise<void>;
}

export async function findExtras(
  endpoint: Endpoint,
  upload: FileUpload | TreeUpload,
  source: string,
  exclude: string[],
): Promise<Extras> {
  const { destination } = upload;
  if ('file' in upload || upload.entries[0]?.path !== '')
    throw new RunError(
      `\`delete\` needs a folder, and ${source} is not one`,
      'name the folder, and leave files out with `exclude`',
    );
  if (upload.entries.length === 1)
    throw new RunError(
      `${source} is empty, so \`delete\` would remove everything`,
      'to remove a folder, use `file` with `state` absent',
    );
  const task = `delete from ${destination}`;
  const patterns = exclude.map((pattern) => pattern.replaceAll('\n', '?')).join('\n');
  const stdin = bytesOf(upload.entries.map(formatEntry).join(''));
  const extras = await request(endpoint, {
    script: SURVEY_EXTRAS,
    values: { destination, exclude: patterns },
    task,
    stdin,
  });
  const paths = extras.split('\n').filter(Boolean);
  return {
    changes: paths.map((path) => `remove ${below(destination, unescaped(path.slice('./'.length)))}`),
    async remove() {
      if (paths.length > 0) await request(endpoint, { script: REMOVE_EXTRAS, values: { destination, extras }, task });
    },
  };
}
