// The functions `Jinja.NAME` of a Program, which the compiler writes. A bundle carries them only if it has one.
import type { Arguments, Implementation } from '../values/arguments.ts';
import { RunError } from '../values/errors.ts';
import { isMissing } from '../values/faults.ts';
import type { Table, Value } from '../values/value.ts';
import { JinjaError } from './errors.ts';
import { Rendering } from './run/rendering.ts';
import { JinjaScope, type JinjaVariables } from './run/scope.ts';
import { parse } from './syntax/parser.ts';
import type { JinjaPart, JinjaTree } from './syntax/tree.ts';
import { newlinesAtEnd, TemplateFiles, type TemplateSources } from './template-file.ts';
import { fromNative, toNative } from './values/native.ts';
import type { JinjaValue } from './values/value.ts';

export function renderTemplate(files: TemplateFiles, variables: JinjaVariables): string {
  const text = new Rendering(files.find, files.isPlain).template(new JinjaScope(files.main, variables));
  return text + '\n'.repeat(Math.max(0, files.finalNewlines - newlinesAtEnd(text)));
}

/** Statements that are in no file. */
export const renderAlone = (parts: JinjaPart[], variables: JinjaVariables): string =>
  new Rendering(() => undefined).parts(parts, new JinjaScope('', variables));

/** An expression that is in no template. */
export const evaluateAlone = (tree: JinjaTree, variables: JinjaVariables): JinjaValue =>
  new Rendering(() => undefined).evaluate(tree, new JinjaScope('', variables));

/** Each is converted once, so that a list keeps what the template appends to it. */
function variablesIn(table: Table, isSet: (value: Value) => boolean): JinjaVariables {
  const values = new Map(
    Object.entries(table).flatMap(([name, value]) => (isSet(value) ? [[name, fromNative(value)]] : [])),
  );
  return (name) => values.get(name);
}

function asRunError<Result>(work: () => Result, files?: TemplateFiles): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    const place = files && `${files.placeOf(error.template ?? files.main, error.tag?.start ?? 0)}: `;
    throw new RunError((place ?? '') + error.sentence, error.help || undefined);
  }
}

export const JINJA: Record<string, Implementation> = {
  /** Given the templates' sources, a table of variables in which one without a value is undefined, and perhaps "plain". */
  render(args: Arguments): string {
    const files = new TemplateFiles(args.list(0) as TemplateSources, args.value(2) === 'plain');
    const variables = variablesIn(args.table(1), (value) => !isMissing(value));
    return asRunError(() => renderTemplate(files, variables), files);
  },
  /** Given an expression's source and a table of variables. */
  evaluate: (args: Arguments): Value =>
    asRunError(() =>
      toNative(
        evaluateAlone(
          parse(args.text(0), 'jinja'),
          variablesIn(args.table(1), () => true),
        ),
      ),
    ),
};
