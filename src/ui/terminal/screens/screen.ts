import type { Browser } from './browser.ts';
import type { RunScreen } from './run.ts';
import type { Setup } from './setup.ts';

/** A screen holds its state and takes keys; its view only draws it. */
export type Screen = Browser | Setup | RunScreen;
