import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { alternatives } from './alternatives.ts';
import { apache2Module } from './apache2-module.ts';
import { localeGen } from './locale-gen.ts';
import { modprobe } from './modprobe.ts';

/** Those that switch a part of the system on or off, or choose between several. */
export const SETTING_MODULES: Record<string, PlayModule> = {
  alternatives: takingTurns(alternatives),
  apache2_module: takingTurns(apache2Module),
  locale_gen: takingTurns(localeGen),
  modprobe: takingTurns(modprobe),
};
