import { itemsOf } from '../../../files/documents/node.ts';
import type { Capture, CaptureFormat, Extraction, Stream } from '../../../program/index.ts';
import type { StepFields } from '../../schema/nodes.ts';
import { flagOf, namedEntries, variableName } from '../bindings.ts';
import type { Place } from '../context.ts';
import { noteAssigned } from '../imported-names.ts';
import { lowerRegex } from '../regex.ts';
import { lowerData, lowerText } from '../values.ts';

export function lowerCapture(node: StepFields['capture'], place: Place, isSecret: boolean): Capture | undefined {
  const { name, as, secret } = node?.kind === 'table' ? node.fields : { name: node };
  if (!name) return undefined;
  const capture = {
    name: variableName(name.text, name.span, place),
    as: as?.text as CaptureFormat | undefined,
    secret: isSecret || flagOf(secret),
    at: name.span,
  };
  noteAssigned(name.text, name.span, place);
  return capture;
}

export function lowerExtractions(table: StepFields['extract'], place: Place): Extraction[] {
  return namedEntries(table, place).map(({ name, key, keySpan, node }) => {
    const { patterns, from, as, secret, default: fallback } = node.kind === 'table' ? node.fields : { patterns: node };
    const isText = fallback?.kind === 'scalar' && (as?.text ?? 'string') === 'string';
    const extraction: Extraction = {
      name,
      // `^` and `$` mean a line's ends, as in grep.
      patterns: itemsOf(patterns).map((pattern) => ({ ...lowerRegex(pattern, place, 'm'), at: pattern.span })),
      from: (from?.text as Stream | undefined) ?? 'stdout',
      as: as?.text as CaptureFormat | undefined,
      default: fallback && (isText ? lowerText(fallback, place) : lowerData(fallback, place)),
      secret: flagOf(secret),
      at: keySpan,
    };
    noteAssigned(key, keySpan, place);
    return extraction;
  });
}
