export type * from './action.ts';
export type * from './expression.ts';
export type * from './program.ts';
export type * from './script.ts';
export type * from './span.ts';
export type * from './step.ts';
export type * from './type.ts';
