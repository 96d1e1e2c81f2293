import { Numeral, type Value } from '../values/value.ts';

export const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

export const spelled = (spelling: string, value = Number(spelling)): number | Numeral =>
  String(value) === spelling ? value : new Numeral(value, spelling);

/** Like `JSON.parse`, but `1.10` and a 30-digit id keep their spelling. */
export function parseSpelledJson(text: string): Value {
  JSON.parse(text);
  const numbers: string[] = [];
  const indexed = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') ? token : String(numbers.push(token) - 1),
  );
  return JSON.parse(indexed, (_, value) => (typeof value === 'number' ? spelled(numbers[value] ?? '') : value));
}
