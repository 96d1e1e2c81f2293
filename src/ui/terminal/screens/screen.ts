import type { Browser } from '../editors/browser.ts';
import type { RunScreen } from './run.ts';
import type { Setup } from './setup.ts';

/** A screen holds its state and takes keys; its view only draws it. */
export type TerminalScreen = Browser | Setup | RunScreen;
