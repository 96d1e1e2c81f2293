import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { apk } from './apk.ts';
import { apt } from './apt.ts';
import { aptKey } from './apt-key.ts';
import { aptRepository } from './apt-repository.ts';
import { debconf } from './debconf.ts';
import { dnf, yum } from './dnf.ts';
import { anyPackage } from './package.ts';
import { packageFacts } from './package-facts.ts';
import { yumRepository } from './yum-repository.ts';

export const PACKAGE_MODULES: Record<string, PlayModule> = {
  apk,
  apt,
  apt_key: aptKey,
  apt_repository: takingTurns(aptRepository),
  debconf,
  dnf,
  package: anyPackage,
  package_facts: packageFacts,
  yum,
  yum_repository: takingTurns(yumRepository),
};
