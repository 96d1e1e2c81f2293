import type { Entry } from '../../../program/index.ts';
import type { OpenedScenario } from '../../model/scenario/scenario.ts';
import { choiceField, FieldEditor } from './field.ts';

/** The form's entry point and environment, where there is a choice. */
export function choosersOf(
  { program, environments, environment }: OpenedScenario,
  entry: Entry | undefined,
): FieldEditor[] {
  const chooser = (name: string, label: string, options: string[], text: string, about: object): FieldEditor =>
    new FieldEditor(choiceField(label, options, '', { name, required: !options.includes(''), ...about }), text);
  const entryNames = (program?.entries ?? []).map(({ name = '' }) => name);
  return [
    entryNames.length > Number(entry !== undefined) &&
      chooser('#entry', 'Entry point', entryNames, entry?.name ?? '', {
        fallback: 'main steps',
        description: entry?.description,
      }),
    (environments.length > 0 || environment !== undefined) &&
      chooser('#environment', 'Environment', ['', ...environments], environment ?? '', {}),
  ].filter((editor) => editor !== false);
}
