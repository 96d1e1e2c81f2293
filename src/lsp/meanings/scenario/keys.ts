import { isActionName } from '../../../compiler/lower/actions/index.ts';
import { bodyKeys } from '../../../compiler/lower/steps/body.ts';
import { hasField, typesOf } from '../../../compiler/schema/json-schema.ts';
import type { StepNode } from '../../../compiler/schema/nodes.ts';
import { tableAt } from '../../../files/documents/build.ts';
import type { DocumentCursor, DocumentPath } from '../../position/cursor.ts';
import type { Meaning } from '../common/meaning.ts';
import { choicesOf, currentFormsAlong, formsAlong, STEP_SCHEMA, takesStep, typeOfField } from './schema.ts';

/** A header opens a table, or one of a list of them. */
const takesHeader = (path: DocumentPath): boolean =>
  typesOf([...currentFormsAlong(path), ...currentFormsAlong([...path, 0])]).includes('object');

/** The keys of the table at the cursor. */
export function schemaKeys({ path, nodes, format, isInHeader }: DocumentCursor): Meaning[] {
  const table = tableAt(nodes.at(-1));
  const current = currentFormsAlong(path);
  const isStep = takesStep(path);
  const holdsActions = isStep || path.join() === 'tasks';
  // A step does one thing.
  const hasBody = isStep && table !== undefined && bodyKeys(table as StepNode).length > 0;
  return formsAlong(path).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, field]): Meaning => {
      const isAction = holdsActions && isActionName(name);
      const description = field.description ?? (isAction ? STEP_SCHEMA.properties?.[name]?.description : undefined);
      const choices = [...new Set(choicesOf(currentFormsAlong([...path, name])).map(String))];
      const sentences = [
        description,
        choices.length > 1 && `One of ${choices.join(', ')}.`,
        required.includes(name) && 'Required.',
      ];
      // A table of TOML may be added to by many headers and dotted keys.
      const isTaken = table?.keys.has(name) && (format === 'yaml' || table.fields[name]?.kind === 'scalar');
      const isOutOfPlace = isInHeader ? !takesHeader([...path, name]) : isAction && hasBody && !table.keys.has(name);
      return {
        name,
        kind: isAction ? 'action' : 'key',
        type: typeOfField(field),
        about: sentences.filter(Boolean).join(' '),
        isHidden: isTaken || isOutOfPlace || !current.some((form) => hasField(form, name)),
      };
    }),
  );
}
