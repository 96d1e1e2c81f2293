import type { WriteAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';
import { fileOptionWords } from './file-words.ts';
import { withValidation } from './validate.ts';

export const emit: Emit<WriteAction> = (action, code) => {
  const { content, destination, remote, append } = action;
  const isText = content.kind === 'text' || content.kind === 'literal';
  if (!isText) code.line('_serialize=serialize_data');
  const words = [isText ? `s${code.text(content)}` : code.value(content), code.text(destination)];
  code.run(
    withValidation('write_file', action.validate, code),
    ...words,
    ...fileOptionWords(action, code),
    remote ? '1' : "''",
    append ? 'yes' : "''",
  );
};
