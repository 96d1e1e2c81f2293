import { PROBE } from '../../../compiler/names-in-sight.ts';
import { typesOf } from '../../../compiler/schema/json-schema.ts';
import { JINJA_LIBRARY } from '../../../jinja/filters/index.ts';
import type { DocumentCursor, DocumentPath } from '../../position/cursor.ts';
import { endsInText, openExpression, openJinjaTag, openPlaceholder } from '../../position/holes.ts';
import { jinjaWords, templateOwnNames } from '../common/jinja.ts';
import { LETTERS, type Meaning, plainValues, type Vocabulary } from '../common/meaning.ts';
import {
  expressionVocabulary,
  jinjaVocabulary,
  placeholderVocabulary,
  READ_OF_PROBE,
  variablesOf,
} from './expressions.ts';
import type { ScenarioInquiry } from './inquiry.ts';
import { schemaKeys } from './keys.ts';
import { inputsOfCall, namesInSection, referencesAt } from './references.ts';
import { choicesOf, currentFormsAlong, takesStep } from './schema.ts';

export async function scenarioKeys(cursor: DocumentCursor, inquiry: ScenarioInquiry): Promise<Vocabulary> {
  const { path } = cursor;
  // A bare step may be `nginx.reload` or a key, and both readings must replace the same word.
  const letter = cursor.is === 'either' ? LETTERS.dotted : LETTERS.name;
  if (path.at(-1) === 'with' && takesStep(path.slice(0, -1)))
    return { letter, meanings: await inputsOfCall(cursor, inquiry) };
  const isInEnvironment = path[0] === 'environments';
  const section = isInEnvironment ? path.slice(2) : path;
  const declared = await declarationsIn(section, cursor, inquiry);
  if (!declared) return { letter, meanings: schemaKeys(cursor) };
  // A file may replace what its parents and imports declare, and an environment also what the file does.
  const isOwn = ({ places = [] }: Meaning): boolean => places.every(({ file }) => file === inquiry.file.path);
  return { letter, meanings: declared.map((each) => ({ ...each, isHidden: !isInEnvironment && isOwn(each) })) };
}

/** Nothing if the keys of this section are no names. */
async function declarationsIn(
  section: DocumentPath,
  cursor: DocumentCursor,
  inquiry: ScenarioInquiry,
): Promise<Meaning[] | undefined> {
  if (section.length !== 2 || section[0] !== 'variables') return namesInSection(section, cursor, inquiry);
  const sight = await inquiry.sightWith(cursor.text);
  return sight
    ? variablesOf({ ...sight, variables: sight.variables.filter(({ source }) => source !== 'built-in') })
    : [];
}

export async function scenarioValues(
  cursor: DocumentCursor,
  inquiry: ScenarioInquiry,
): Promise<Vocabulary | undefined> {
  const ask = (probe: string) => inquiry.sightAt(cursor, probe);
  const code = openExpression(cursor.before);
  const placeholder = openPlaceholder(cursor.before);
  if (code !== undefined) {
    const sight = endsInText(code) ? undefined : await ask(READ_OF_PROBE);
    return sight && expressionVocabulary(code, sight, ask);
  }
  if (placeholder !== undefined) {
    const sight = await ask(READ_OF_PROBE);
    return sight && placeholderVocabulary(placeholder, sight);
  }
  const references = await referencesAt(cursor, inquiry);
  if (references) return references;
  const forms = currentFormsAlong(cursor.path);
  const types = typesOf(forms);
  // Text takes any scalar, so `boolean` alone does not make a switch.
  const isSwitch = types.includes('boolean') && !types.includes('number');
  const listed = {
    letter: LETTERS.dotted,
    meanings: plainValues([...choicesOf(forms), ...(isSwitch ? [true, false] : [])]),
  };
  if (choicesOf(forms).length > 0) return listed;

  if (types.join() === 'object' || endsInText(cursor.before)) return undefined;
  // A field such as `when` needs no `${{ }}`. It is one if the compiler reads a bare name there.
  const sight = await ask(PROBE);
  if (sight?.isMet) return expressionVocabulary(cursor.before, sight, ask);
  return isSwitch ? listed : undefined;
}

/** In a file that a `write` step fills in. `before` is all its text up to the cursor. */
export async function templateValues(before: string, inquiry: ScenarioInquiry): Promise<Vocabulary | undefined> {
  const ask = (probe: string) => inquiry.sightWith(probe);
  const expression = openExpression(before);
  const code = expression ?? openJinjaTag(before);
  if (code === undefined || endsInText(code)) return undefined;
  const sight = await ask(expression === undefined ? `{{ ${PROBE} }}` : READ_OF_PROBE);
  if (!sight?.isMet) return undefined;
  if (expression !== undefined) return expressionVocabulary(code, sight, ask);
  return jinjaWords(before, JINJA_LIBRARY) ?? jinjaVocabulary(code, templateOwnNames(before), sight);
}
