import { JinjaError } from '../../../../jinja/errors.ts';
import { TemplateFiles, type TemplateSources } from '../../../../jinja/template-file.ts';
import { fromNative } from '../../../../jinja/values/native.ts';
import { builders } from '../../../../program/builders.ts';
import type { Expr, ExprOf } from '../../../../program/index.ts';
import { isMissing } from '../../../../values/faults.ts';
import type { Value } from '../../../../values/value.ts';
import { type LoweredName, shell } from './code.ts';
import { StatementLowering } from './statements.ts';

/** Gives the value of an expression that is known when building. */
type KnownValue = (expr: Expr) => { value: Value } | undefined;

/** A call of `Jinja.render` as an expression that a shell bundle can run, or else what keeps it from being one. */
export function lowerRendering(
  { args: [sources, variables, flavour] }: ExprOf<'call'>,
  known: KnownValue,
): Expr | string {
  const texts = sources && known(sources)?.value;
  if (!texts || variables?.kind !== 'table') return 'a Jinja template that is made at run time';
  const files = new TemplateFiles(texts as TemplateSources, flavour !== undefined);
  const lowering = new StatementLowering(files);
  const lets: [string, Expr][] = [];
  const names = new Map<string, LoweredName>();
  for (const { key, value } of variables.entries) {
    const name = `${key && known(key)?.value}`;
    const constant = known(value);
    if (constant && isMissing(constant.value)) continue;
    const fresh = lowering.fresh(name);
    lets.push([fresh, shell('or_undefined', value, `\`${name}\` is undefined`)]);
    names.set(name, { expr: builders.parameter(fresh), constant: constant && fromNative(constant.value) });
  }
  try {
    const output = lowering.body(files.find(files.main) ?? [], files.main, names);
    return builders.letIn(lets, shell('end_in_newlines', output, files.finalNewlines));
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    const place = files.placeOf(error.template ?? files.main, error.tag?.start ?? 0);
    return `Jinja's ${error.message.replace(/^such /, '')} with values of the run, at ${place}`;
  }
}
