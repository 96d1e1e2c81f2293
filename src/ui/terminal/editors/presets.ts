import type { Entry } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import type { FormValues, InputField } from '../../model/form/field.ts';
import { rehearse, withPresets } from '../../model/form/rehearsal.ts';
import { formRunOptions, type ViewRequest } from '../../model/form/request.ts';
import type { OpenedScenario } from '../../model/scenario/scenario.ts';
import type { FieldEditor } from './field.ts';

interface EditedForm {
  request: ViewRequest;
  scenario: OpenedScenario;
  entry: Entry | undefined;
  form: { fields: InputField[]; values: FormValues };
  inputs: FieldEditor[];
}

/** Ticks each computed default of a list with `choices`. It may read other inputs, so any key can change it. */
export async function showPresets({ request, scenario, entry, form, inputs }: EditedForm): Promise<void> {
  const { program } = scenario;
  if (!program || !entry || !form.fields.some(({ control, initial }) => control === 'choices' && initial === ''))
    return;
  try {
    const options = await formRunOptions(request, scenario, program, form);
    const fields = await withPresets(form.fields, await rehearse(program, entry, options));
    for (const [index, editor] of inputs.entries()) editor.field = fields[index] ?? editor.field;
  } catch (error) {
    // The run will say what is wrong with the command line.
    if (!(error instanceof RunError)) throw error;
  }
}
