import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { WRITING_OPERATIONS } from './changes/writing.ts';
import { editFile, expectAtMostOne } from './edits/editing.ts';
import { editIni, type IniChange } from './edits/ini.ts';
import { hostPath, pathFields } from './looks/path.ts';

export const iniFile: PlayModule = {
  collection: 'community.general',
  options: {
    path: { type: 'path', aliases: ['dest'], isRequired: true },
    state: { type: 'text', choices: ['present', 'absent'], default: 'present' },
    section: { type: 'text' },
    option: { type: 'text' },
    value: { type: 'text' },
    values: { type: 'list' },
    exclusive: { type: 'boolean', default: true },
    no_extra_spaces: { type: 'boolean', default: false },
    allow_no_value: { type: 'boolean', default: false },
    create: { type: 'boolean', default: true },
    backup: { type: 'boolean', default: false },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,
  differs:
    'A link at `path` stays, and the file that it leads to is changed. `allow_no_value` adds no bare option beside ' +
    'one with a value. Removing the lines before the first section leaves its heading.',

  async run(options, host) {
    expectAtMostOne(options, 'value', 'values');
    const value = options.text('value');
    const change: IniChange = {
      section: options.text('section') ?? '',
      option: options.text('option') ?? '',
      values: [...new Set(value === undefined ? options.texts('values') : [value])],
      isAbsent: options.text('state') === 'absent',
      isExclusive: options.flag('exclusive') === true,
      allowsNoValue: options.flag('allow_no_value') === true,
      equals: options.flag('no_extra_spaces') ? '=' : ' = ',
    };
    if (!change.isAbsent && !change.allowsNoValue && change.values.length === 0)
      throw new RunError('`ini_file` needs `value` or `values`', 'or add `allow_no_value: true`');
    const result = await editFile(host, options, {
      edit: (old) => editIni(old, change),
      ifMissing: options.flag('create') ? 'create' : 'fail',
      backupField: 'backup_file',
    });
    const path = await hostPath(options, 'path', host);
    return { ...result, path, ...(await pathFields(host, path)) };
  },
};
