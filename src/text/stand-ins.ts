// The installed families that stand for generic and common names.
import { isOfFamily } from './matching.js';
import type { FontDescription } from './sfnt.js';

const SANS = ['Arial', 'Liberation Sans', 'Arimo', 'Helvetica', 'Noto Sans', 'DejaVu Sans'];
const SERIF = ['Times New Roman', 'Liberation Serif', 'Tinos', 'Times', 'Noto Serif', 'DejaVu Serif'];
const TYPEWRITER = ['Courier New', 'Liberation Mono', 'Cousine', 'Courier'];
const SYSTEM = ['Segoe UI', 'SF Pro', 'Helvetica Neue', 'DejaVu Sans', ...SANS];

/** What browsers put in place of each name, in order of preference. */
const STAND_INS: Record<string, readonly string[]> = {
  serif: SERIF,
  'sans-serif': SANS,
  monospace: ['Consolas', 'Menlo', 'DejaVu Sans Mono', ...TYPEWRITER, 'Noto Sans Mono', 'Noto Mono'],
  cursive: ['Comic Sans MS', 'Apple Chancery', ...SERIF],
  fantasy: ['Impact', 'Papyrus', ...SERIF],
  'system-ui': SYSTEM,
  sans: SYSTEM,
  Arial: SANS,
  Helvetica: ['Helvetica', ...SANS],
  Times: ['Times', ...SERIF],
  'Times New Roman': SERIF,
  Courier: ['Courier', ...TYPEWRITER],
  'Courier New': TYPEWRITER,
};

/** The family among some fonts that stands for each of those names, in lower case. */
export function standInsAmong(fonts: readonly FontDescription[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const [name, choices] of Object.entries(STAND_INS)) {
    const family = choices.find((choice) => fonts.some((font) => isOfFamily(font, choice)));
    if (family) found.set(name.toLowerCase(), family);
  }
  return found;
}
