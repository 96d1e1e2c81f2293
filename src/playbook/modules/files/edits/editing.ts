// What the modules that edit a text share: read the file, change the text here, and write it back.
import { Missing, RunError } from '../../../../values/errors.ts';
import { inRegexTime } from '../../../../values/regex-time.ts';
import type { ModuleHost, ModuleOption, ModuleOptions, ModuleResult } from '../../definition.ts';
import { attributesIn, settleOwnAttributes } from '../changes/attributes.ts';
import { backUp, writeFile } from '../changes/writing.ts';
import { type FoundPath, hostPath, lookAt, textAt } from '../looks/path.ts';

export const EDITED_PATH: ModuleOption = { type: 'path', aliases: ['dest', 'destfile', 'name'], isRequired: true };

export interface EditedText {
  text: string;
  msg: string;
  /** Further fields of the result. */
  fields?: ModuleResult;
  /** A missing file is made even if the text is empty. */
  makesEmptyFile?: boolean;
  /** Not even the owner and mode are set. */
  isAbandoned?: boolean;
}

export interface TextEditor {
  edit(old: string): EditedText;
  /** What becomes of a file that does not exist. */
  ifMissing: 'create' | 'fail' | 'leave';
  /** The field of the result that names a backup. */
  backupField: string;
}

export async function editFile(host: ModuleHost, options: ModuleOptions, editor: TextEditor): Promise<ModuleResult> {
  const found = await lookAt(host, await hostPath(options, 'path', host));
  const attributes = attributesIn(options, found);
  const old = await oldText(host, found);
  if (old === undefined && editor.ifMissing === 'fail') throw new Missing(`${found.path} does not exist`);
  if (old === undefined && editor.ifMissing === 'leave') return { changed: false, msg: 'file not present' };

  const { text, msg, fields, makesEmptyFile, isAbandoned } = inRegexTime(
    () => 'a pattern',
    old?.length ?? 0,
    () => editor.edit(old ?? ''),
  );
  const result = { changed: text !== (makesEmptyFile ? old : (old ?? '')), msg, ...fields };
  if (result.changed) {
    const backup = options.flag('backup') ? await backUp(host, found) : undefined;
    if (backup) Object.assign(result, { [editor.backupField]: backup });
    await writeFile(host, found, { text }, found.target ? {} : attributes, options.text('validate'));
  }
  if (isAbandoned || !found.own || (result.changed && !found.target)) return result;
  if (!(await settleOwnAttributes(host, found, attributes))) return result;
  return { ...result, changed: true, msg: msg || 'owner or mode changed' };
}

/** In a check, that is what an earlier task would have written. */
export async function oldText(host: ModuleHost, { path, resolved, followed }: FoundPath): Promise<string | undefined> {
  if (followed?.kind === 'directory') throw new RunError(`${path} is a folder, and not a file`);
  return host.plannedTexts.get(resolved) ?? (followed && (await textAt(host, path)));
}

export function expectAtMostOne(options: ModuleOptions, ...names: string[]): void {
  const [first, second] = names.filter((name) => options.all.has(name));
  if (second) throw new RunError(`\`${first}\` and \`${second}\` exclude each other`, 'keep one');
}
