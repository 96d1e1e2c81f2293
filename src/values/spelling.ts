import { Numeral } from './value.ts';

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export const spelled = (spelling: string, value = Number(spelling)): number | Numeral =>
  String(value) === spelling ? value : new Numeral(value, spelling);
