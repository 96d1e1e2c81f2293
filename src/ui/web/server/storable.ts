// Which of a form's texts may be written to the page's memory. A doubt costs the operator only some typing.
import { holdsSecret, isSecretName } from '../../../values/secrets/secret-name.ts';
import { type FormValues, type InputField, problemWith } from '../../model/form/field.ts';
import { looksSecret } from '../../model/scenario/secret-text.ts';

const where = (values: FormValues, holds: (name: string, text: string) => boolean): FormValues =>
  Object.fromEntries(Object.entries(values).filter(([name, text = '']) => holds(name, text)));

/** As far as can be told without the scenario. */
export const withoutSecrets = (values: FormValues): FormValues =>
  where(values, (name, text) => /^(true|false)$/.test(text) || !(holdsSecret(name) || looksSecret(text)));

export const storable = (fields: InputField[], values: FormValues): FormValues =>
  where(withoutSecrets(values), (name, text) => {
    const field = fields.find((each) => each.name === name);
    if (!field || field.secret || field.isNeverStored || field.readOnly) return false;
    const isFreeText = field.options.length === 0 && field.shape.type !== 'path';
    return !(isFreeText && isSecretName(name)) && ![field.initial, ''].includes(text) && !problemWith(field, text);
  });
