import { unsupported } from '../../kit/faults.ts';
import { badTemplate } from '../pipeline.ts';
import type { Builtin } from '../scope.ts';
import { type Code, constant, js, orNull } from '../values/code.ts';
import { asNumber, asText, joined } from '../values/convert.ts';
import { writtenText } from './patterns.ts';

/** Go's reference date, longest part first. */
const LAYOUT = new Map(
  'January=%B Monday=%A Z07:00=%:z -07:00=%:z Z0700=%z -0700=%z .000=%.3f 2006=%Y Jan=%b Mon=%a MST=%Z 002=%j 01=%m 02=%d _2=%e 03=%I 04=%M 05=%S 06=%y 15=%H PM=%p pm=%P 1=%-m 2=%-d 3=%-I 4=%-M 5=%-S %=%%'
    .split(' ')
    .map((pair) => pair.split('=') as [string, string]),
);
const LAYOUT_PART = new RegExp([...LAYOUT.keys()].join('|').replace('.', '\\.'), 'g');

const NOW = js.text`now()`;

function ofNow(time: Code, format: string): Code {
  if (time.js !== NOW.js) unsupported('formatting of a time other than `now`', 'format it with the `date` command');
  return js.text`strftime(${constant(format)})`;
}

function date(layout: Code, time: Code): Code {
  const written = writtenText(layout, 'date layout');
  const formatted = ofNow(
    time,
    written.replace(LAYOUT_PART, (part) => LAYOUT.get(part) ?? part),
  );
  return /Z07:?00/.test(written)
    ? js.text`${formatted}.replace("${written.includes('Z07:') ? '+00:00' : '+0000'}", "Z")`
    : formatted;
}

function converted(verb: string, precision: string | undefined, code: Code): Code {
  if (verb === 'f') return js.text`${asNumber(code)}.toFixed(${precision ?? '6'})`;
  if (precision && verb !== 's') unsupported(`\`printf\` precision with %${verb}`, 'give a width, as in %03d');
  if (verb === 'q') return js.text`toJson(${asText(code)})`;
  const base = { x: '16', o: '8', b: '2' }[verb];
  if (base) return js.text`${asNumber(code)}.toString(${base})`;
  if (!'svdtg'.includes(verb)) unsupported(`\`printf\` verb %${verb}`, 'use one of %s %v %d %t %g %f %q %x %o %b');
  return precision ? js.text`${asText(code)}.slice(0, ${precision})` : code;
}

function padded(text: Code, width: string, flag: string | undefined): Code {
  if (flag !== '0') return js.text`${text}.${flag === '-' ? 'padEnd' : 'padStart'}(${width})`;
  // The sign goes before the zeros.
  return js.text`${text}.padStart(${width}, "0").replace(/^(0+)-/, "-$1")`;
}

function printf(format: Code, args: Code[]): Code {
  const parts = writtenText(format, '`printf` format').split(/(%[-0]?\d*(?:\.\d+)?.)/s);
  return joined(
    parts.map((part, at) => {
      if (at % 2 === 0 || part === '%%') return constant(at % 2 ? '%' : part);
      const [, flag, width, precision, verb = ''] = /%([-0])?(\d+)?(?:\.(\d+))?(.)/s.exec(part) ?? [];
      const value = converted(verb, precision, args.shift() ?? badTemplate('too few arguments for `printf`'));
      return width ? padded(asText(value), width, flag) : value;
    }),
  );
}

export const FORMATS: Record<string, Builtin> = {
  printf: (_, format, ...args) => printf(format, args),
  now: () => NOW,
  date: (_, layout, time) => date(layout, time),
  unixEpoch: (_, time) => ofNow(time, '%s'),
  'toJson toRawJson toJSON': (_, code) => js.text`toJson(${orNull(code)})`,
  toPrettyJson: (_, code) => js.text`toJson(${orNull(code)}, 2)`,
  'toYaml toYAML': (_, code) => js.text`toYaml(${orNull(code)}).trimEnd()`,
  'fromJson fromJSON': (_, code) => js.maybe`parseJson(${asText(code)})`,
  'fromYaml fromYAML': (_, code) => js.maybe`parseYaml(${asText(code)})`,
};
