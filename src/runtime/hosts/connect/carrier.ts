export {
  type LinkProcess as Carrier,
  spawnLinkProcess as spawnCarrier,
  stopLinkProcess as stopCarrier,
  tailOf,
  whyNotStarted,
} from './link-process.ts';
