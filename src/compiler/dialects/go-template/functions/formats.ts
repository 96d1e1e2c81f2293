import { call, isSame, method, regex } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import { badTemplate } from '../pipeline.ts';
import type { GoFunction } from '../scope.ts';
import { orNull } from '../values/combine.ts';
import { asNumber, asText, joined } from '../values/convert.ts';
import { constant, type GoValue, typed } from '../values/value.ts';
import { writtenText } from './patterns.ts';

/** Go's reference date, longest part first. */
const LAYOUT = new Map(
  'January=%B Monday=%A Z07:00=%:z -07:00=%:z Z0700=%z -0700=%z .000=%.3f 2006=%Y Jan=%b Mon=%a MST=%Z 002=%j 01=%m 02=%d _2=%e 03=%I 04=%M 05=%S 06=%y 15=%H PM=%p pm=%P 1=%-m 2=%-d 3=%-I 4=%-M 5=%-S %=%%'
    .split(' ')
    .map((pair) => pair.split('=') as [string, string]),
);
const LAYOUT_PART = new RegExp([...LAYOUT.keys()].join('|').replace('.', '\\.'), 'g');

const NOW = typed.text(call('now'));

function ofNow(time: GoValue, format: string): GoValue {
  if (!isSame(time.expr, NOW.expr))
    unsupported('formatting of a time other than `now`', 'format it with the `date` command');
  return typed.text(call('strftime', format));
}

function date(layout: GoValue, time: GoValue): GoValue {
  const written = writtenText(layout, 'date layout');
  const formatted = ofNow(
    time,
    written.replace(LAYOUT_PART, (part) => LAYOUT.get(part) ?? part),
  );
  return /Z07:?00/.test(written)
    ? typed.text(method(formatted, 'replace', written.includes('Z07:') ? '+00:00' : '+0000', 'Z'))
    : formatted;
}

function converted(verb: string, precision: string | undefined, value: GoValue): GoValue {
  if (verb === 'f') return typed.text(method(asNumber(value), 'toFixed', Number(precision ?? 6)));
  if (precision && verb !== 's') unsupported(`\`printf\` precision with %${verb}`, 'give a width, as in %03d');
  if (verb === 'q') return typed.text(call('toJson', asText(value)));
  const base = { x: 16, o: 8, b: 2 }[verb];
  if (base) return typed.text(method(asNumber(value), 'toString', base));
  if (!'svdtg'.includes(verb)) unsupported(`\`printf\` verb %${verb}`, 'use one of %s %v %d %t %g %f %q %x %o %b');
  return precision ? typed.text(method(asText(value), 'slice', 0, Number(precision))) : value;
}

function padded(text: GoValue, width: number, flag: string | undefined): GoValue {
  if (flag !== '0') return typed.text(method(text, flag === '-' ? 'padEnd' : 'padStart', width));
  // The sign goes before the zeros.
  return typed.text(method(method(text, 'padStart', width, '0'), 'replace', regex('^(0+)-', ''), '-$1'));
}

function printf(format: GoValue, args: GoValue[]): GoValue {
  const parts = writtenText(format, '`printf` format').split(/(%[-0]?\d*(?:\.\d+)?.)/s);
  return joined(
    parts.map((part, at) => {
      if (at % 2 === 0 || part === '%%') return constant(at % 2 ? '%' : part);
      const [, flag, width, precision, verb = ''] = /%([-0])?(\d+)?(?:\.(\d+))?(.)/s.exec(part) ?? [];
      const value = converted(verb, precision, args.shift() ?? badTemplate('too few arguments for `printf`'));
      return width ? padded(asText(value), Number(width), flag) : value;
    }),
  );
}

export const FORMATS: Record<string, GoFunction> = {
  printf: (_, format, ...args) => printf(format, args),
  now: () => NOW,
  date: (_, layout, time) => date(layout, time),
  unixEpoch: (_, time) => ofNow(time, '%s'),
  'toJson toRawJson toJSON': (_, value) => typed.text(call('toJson', orNull(value))),
  toPrettyJson: (_, value) => typed.text(call('toJson', orNull(value), 2)),
  'toYaml toYAML': (_, value) => typed.text(method(call('toYaml', orNull(value)), 'trimEnd')),
  'fromJson fromJSON': (_, value) => typed.maybe(call('parseJson', asText(value))),
  'fromYaml fromYAML toObj': (_, value) => typed.maybe(call('parseYaml', asText(value))),
};
