import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { requestDevice } from 'pochoir/node';
import { dots, graph, morph, STEPS, stream, withBorders, withBox } from './animations.js';
import { countChanges } from './change-work.js';
import { compareClippers } from './clippers.js';
import type { Drawing } from './drawing.js';
import { blobs, chart, counties, text, world } from './drawings.js';
import { EVERYDAY, showEveryday } from './everyday.js';
import { showFeatures } from './features.js';
import { profileHost } from './host.js';
import { compareLibraries } from './libraries/compare.js';
import { compareChanges } from './peers/changes.js';
import { comparePeers } from './peers/compare.js';
import { compareEffects } from './peers/effects.js';
import { showScaling } from './scaling.js';
import { profileStages } from './stages.js';
import { emoji, tiger } from './svg-drawings.js';
import { compareSvgFiles } from './svg-files.js';

const PARTS = [
  'stages',
  'changes',
  'work',
  'host',
  'everyday',
  'features',
  'effects',
  'svg',
  'libraries',
  'scaling',
  'clippers',
  'peers',
];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tiger: { type: 'string' },
    svg: { type: 'string' },
    scenes: { type: 'string' },
    cases: { type: 'string' },
    alone: { type: 'boolean' },
    rounds: { type: 'string', default: '7' },
  },
});
const { tiger: tigerFile } = values;
const builders: Record<string, () => Drawing> = {
  counties,
  world,
  text,
  blobs,
  ...(tigerFile && { tiger: () => tiger(tigerFile) }),
  chart,
  emoji,
  hover: () => dots('hover', 100_000, 1.5),
  drag: () => withBox(text()),
  particles: () => dots('particles', 30_000, 2.5),
  instances: () => dots('instances', 30_000, 2.5),
  graph,
  morph,
  stream,
  borders: () => withBorders(counties()),
  pan: () => ({ ...withBorders(counties()), name: 'pan' }),
};
const parts = positionals.length > 0 ? positionals : PARTS;
const scenes = values.scenes?.split(',') ?? Object.keys(builders);
const rounds = Number(values.rounds);
if (
  !parts.every((part) => PARTS.includes(part)) ||
  !scenes.every((name) => Object.hasOwn(builders, name)) ||
  !(rounds >= 1)
) {
  console.error(
    `Usage: npm run bench -- [${PARTS.join('] [')}] [--tiger <file.svg>] [--svg <folder>] [--scenes ${Object.keys(builders)}] [--cases ${Object.keys(EVERYDAY)}] [--rounds 7] [--alone]`,
  );
  process.exit(2);
}

console.log(
  `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}. Times are medians of ${rounds} rounds.`,
);
const needsScenes = parts.some(
  (part) => !['everyday', 'effects', 'svg', 'libraries', 'scaling', 'clippers'].includes(part),
);
const drawings = (needsScenes ? scenes : []).map((name) => builders[name]());
const still = drawings.filter(({ name }) => !(name in STEPS));
const changing = drawings.filter(({ name }) => name in STEPS);
if (parts.some((part) => ['stages', 'work', 'host', 'everyday', 'features', 'scaling'].includes(part))) {
  const device = await requestDevice();
  device.onuncapturederror = ({ error }): never => {
    throw new Error(error.message);
  };
  if (parts.includes('stages')) await profileStages(device, still, rounds);
  if (parts.includes('work')) await countChanges(device, changing);
  if (parts.includes('host')) await profileHost(device, changing, rounds);
  if (parts.includes('everyday')) await showEveryday(device, rounds, values.cases?.split(','));
  if (parts.includes('features')) await showFeatures(device, still, rounds);
  if (parts.includes('scaling')) await showScaling(device, rounds);
  device.destroy();
}
if (parts.includes('effects')) await compareEffects(rounds);
if (parts.includes('svg')) await compareSvgFiles(values.svg, rounds);
if (parts.includes('libraries')) await compareLibraries(rounds, values.cases?.split(/,(?! )/));
if (parts.includes('clippers')) compareClippers(rounds);
if (parts.includes('peers') && still.length > 0) await comparePeers(still, rounds);
if (parts.includes('changes')) await compareChanges(changing, rounds, values.alone ? [] : undefined);
