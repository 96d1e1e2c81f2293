export { runProgram } from './engine/run.ts';
