import { readFileSync } from 'node:fs';

const source = (name, subset, format = 'woff2') =>
  `node_modules/@fontsource/${name}/files/${name}-${subset}-400-normal.${format}`;

export const FONT_FILES = {
  sans: 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  serif: 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf',
  mono: 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf',
  latin: source('inter', 'latin'),
  woff: source('inter', 'latin', 'woff'),
  variable: 'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
  arabic: source('noto-sans-arabic', 'arabic'),
  hebrew: source('noto-sans-hebrew', 'hebrew'),
  devanagari: source('noto-sans-devanagari', 'devanagari'),
  thai: source('noto-sans-thai', 'thai'),
  japanese: source('sawarabi-gothic', 'japanese'),
  layeredEmoji: 'node_modules/twemoji-colr-font/twemoji.woff2',
  paintedEmoji: 'node_modules/@infolektuell/noto-color-emoji/files/9.woff2',
};

export const fontBytes = (name) => readFileSync(FONT_FILES[name]);

/** A font file with some tables added, replaced or, where undefined, taken out. `start` is where it will lie in its file. */
export function withTables(file, changes, start = 0) {
  const tables = {};
  for (let i = 0; i < file.readUInt16BE(4); i++) {
    const at = 12 + 16 * i;
    tables[file.toString('latin1', at, at + 4)] = file
      .subarray(file.readUInt32BE(at + 8))
      .subarray(0, file.readUInt32BE(at + 12));
  }
  const entries = Object.entries({ ...tables, ...changes })
    .filter(([, bytes]) => bytes)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const parts = [Buffer.alloc(12 + 16 * entries.length)];
  file.copy(parts[0], 0, 0, 4);
  parts[0].writeUInt16BE(entries.length, 4);
  let offset = start + parts[0].length;
  entries.forEach(([tag, bytes], i) => {
    parts[0].write(tag, 12 + 16 * i, 'latin1');
    parts[0].writeUInt32BE(offset, 20 + 16 * i);
    parts[0].writeUInt32BE(bytes.length, 24 + 16 * i);
    parts.push(bytes, Buffer.alloc(-bytes.length & 3));
    offset += (bytes.length + 3) & ~3;
  });
  return Buffer.concat(parts);
}
